#pragma once

#include <vulkan/vulkan_core.h>

#include <bit>
#include <map>
#include <memory>
#include <mutex>

namespace vitrine::layer {

// A handle that is not dispatchable is 64 bits wide: a pointer type on some systems, else a number.
template <class Handle>
[[nodiscard]] uint64_t bits_of(Handle handle) {
    return std::bit_cast<uint64_t>(handle);
}

template <class Handle, class T>
[[nodiscard]] Handle handle_of(T& object) {
    return std::bit_cast<Handle>(uint64_t{reinterpret_cast<uintptr_t>(&object)});
}

template <class T, class Handle>
[[nodiscard]] T& object_of(Handle handle) {
    return *std::bit_cast<T*>(static_cast<uintptr_t>(bits_of(handle)));
}

// Owns the layer's objects of one type, and so tells their handles from a driver's. What the
// application leaves alive at exit is not destroyed, because its driver may be gone by then.
template <class T>
class Registry {
public:
    void add(uint64_t key, std::unique_ptr<T> object) {
        const std::scoped_lock lock(mutex_);
        T*& entry = objects_[key];
        entry = object.release();
    }

    template <class Handle>
    [[nodiscard]] Handle add(std::unique_ptr<T> object) {
        const auto handle = handle_of<Handle>(*object);
        add(bits_of(handle), std::move(object));
        return handle;
    }

    // These give null for an object that is not ours.
    template <class Handle>
    [[nodiscard]] T* find(Handle handle) {
        const std::scoped_lock lock(mutex_);
        const auto found = objects_.find(bits_of(handle));
        return found != objects_.end() ? found->second : nullptr;
    }

    template <class Handle>
    [[nodiscard]] std::unique_ptr<T> take(Handle handle) {
        const std::scoped_lock lock(mutex_);
        const auto entry = objects_.extract(bits_of(handle));
        return std::unique_ptr<T>(entry ? entry.mapped() : nullptr);
    }

private:
    std::mutex mutex_;
    std::map<uint64_t, T*> objects_;
};

template <class T>
[[nodiscard]] Registry<T>& registry() {
    static Registry<T> objects;
    return objects;
}

// The struct of a pNext chain that has `type`, or null.
template <class T>
[[nodiscard]] T* find_in_chain(const void* next, VkStructureType type) {
    for (const auto* link = static_cast<const VkBaseInStructure*>(next); link != nullptr;
         link = link->pNext) {
        if (link->sType == type) {
            return reinterpret_cast<T*>(const_cast<VkBaseInStructure*>(link));
        }
    }
    return nullptr;
}

}  // namespace vitrine::layer
