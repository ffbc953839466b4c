#include "runtime/modules/video/frame_allocator.h"

#include <cstring>
#include <mutex>

namespace vitrine::ui {
namespace {

using Pixels = std::shared_ptr<void>;

// Keeps blocks that are no longer used, because fresh pages cost more than a copy.
class BlockStore : public std::enable_shared_from_this<BlockStore> {
public:
    Pixels take(gsize size) {
        const std::scoped_lock lock(mutex_);
        if (std::exchange(size_, size) != size) {
            spare_.clear();
        }
        if (spare_.empty()) {
            spare_.emplace_back(g_malloc(size));
        }
        void* const block = spare_.back().release();
        spare_.pop_back();
        return {block, [store = shared_from_this(), size](void* done) { store->keep(done, size); }};
    }

private:
    void keep(void* done, gsize size) {
        Owned<void, g_free> block(done);
        if (const std::scoped_lock lock(mutex_); size == size_) {
            spare_.push_back(std::move(block));
        }
    }

    std::mutex mutex_;
    gsize size_ = 0;  // of each spare block
    std::vector<Owned<void, g_free>> spare_;
};

struct FrameMemory : GstMemory {
    enum class State { alone, was_copied, is_copy };

    std::shared_ptr<BlockStore> store;
    Pixels pixels;  // null until it is first mapped
    State state = State::alone;

    [[nodiscard]] void* start_in(const Pixels& block) const {
        return static_cast<char*>(block.get()) +
               (-reinterpret_cast<uintptr_t>(block.get()) & align);
    }
};

constexpr const char* store_key = "vitrine-store";

FrameMemory* new_memory(GstAllocator* allocator, gsize most, gsize align, gsize offset,
                        gsize size) {
    auto* const memory = new FrameMemory();
    gst_memory_init(memory, GST_MEMORY_FLAG_NO_SHARE, allocator, nullptr, most, align, offset,
                    size);
    memory->store = *static_cast<std::shared_ptr<BlockStore>*>(
        g_object_get_data(G_OBJECT(allocator), store_key));
    return memory;
}

GstMemory* allocate(GstAllocator* allocator, gsize size, GstAllocationParams* params) {
    constexpr gsize cache_line = 64;
    return new_memory(allocator, params->prefix + size + params->padding,
                      params->align | (cache_line - 1), params->prefix, size);
}

void* map_memory(GstMemory* base, gsize /*most*/, GstMapFlags flags) {
    auto& memory = *static_cast<FrameMemory*>(base);
    if (!memory.pixels ||
        ((flags & GST_MAP_WRITE) != 0 && memory.state != FrameMemory::State::alone)) {
        const bool keeps_content = memory.state == FrameMemory::State::is_copy;
        const Pixels old = keeps_content ? memory.pixels : nullptr;
        memory.pixels.reset();
        memory.pixels = memory.store->take(memory.maxsize + memory.align);
        memory.state = FrameMemory::State::alone;
        if (old) {
            std::memcpy(memory.start_in(memory.pixels), memory.start_in(old), memory.maxsize);
        }
    }
    return memory.start_in(memory.pixels);
}

GstMemory* copy_memory(GstMemory* base, gssize offset, gssize size) {
    auto& memory = *static_cast<FrameMemory*>(base);
    FrameMemory* const copy =
        new_memory(memory.allocator, memory.maxsize, memory.align, memory.offset + offset,
                   size < 0 ? memory.size - offset : size);
    copy->pixels = memory.pixels;
    copy->state = FrameMemory::State::is_copy;
    if (memory.state == FrameMemory::State::alone) {
        memory.state = FrameMemory::State::was_copied;
    }
    return copy;
}

void set_up_class(void* type, void* /*data*/) {
    auto& methods = *static_cast<GstAllocatorClass*>(type);
    methods.alloc = allocate;
    methods.free = [](GstAllocator* /*allocator*/, GstMemory* memory) {
        delete static_cast<FrameMemory*>(memory);
    };
}

}  // namespace

GstOwned<GstAllocator> make_frame_allocator() {
    static const GType type = g_type_register_static_simple(
        GST_TYPE_ALLOCATOR, "VitrineFrameAllocator", sizeof(GstAllocatorClass), set_up_class,
        sizeof(GstAllocator), nullptr, GTypeFlags());
    GstOwned<GstAllocator> allocator(
        static_cast<GstAllocator*>(gst_object_ref_sink(g_object_new(type, nullptr))));
    allocator->mem_type = "VitrineFrame";
    allocator->mem_map = map_memory;
    allocator->mem_unmap = [](GstMemory* /*memory*/) {};
    allocator->mem_copy = copy_memory;
    g_object_set_data_full(
        G_OBJECT(allocator.get()), store_key, new std::shared_ptr(std::make_shared<BlockStore>()),
        [](void* store) { delete static_cast<std::shared_ptr<BlockStore>*>(store); });
    return allocator;
}

}  // namespace vitrine::ui
