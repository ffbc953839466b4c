#pragma once

#include <span>
#include <string_view>
#include <type_traits>

#include "display/vk_layer/dispatch.h"

// Each file of this folder implements some Vulkan commands, and lists them for entry.cpp.
namespace vitrine::layer {

struct Command {
    std::string_view name;
    PFN_vkVoidFunction function;

    // A device command is offered if this extension is enabled, or if the next layer has it.
    const char* extension = nullptr;
};

using Commands = std::vector<Command>;

[[nodiscard]] Commands instance_lifetime_commands();
[[nodiscard]] Commands device_lifetime_commands();
[[nodiscard]] Commands extension_commands();
[[nodiscard]] Commands display_commands();
[[nodiscard]] Commands display_surface_commands();
[[nodiscard]] Commands surface_commands();
[[nodiscard]] Commands swapchain_commands();
[[nodiscard]] Commands present_commands();
[[nodiscard]] Commands queue_commands();
[[nodiscard]] Commands control_commands();
[[nodiscard]] Commands fence_commands();
[[nodiscard]] Commands details_commands();
[[nodiscard]] Commands buffer_chain_commands();

// Returns the VkResult that matches the exception being handled.
[[nodiscard]] VkResult current_exception_as_result() noexcept;

// Keeps exceptions from crossing into C.
template <auto function>
struct Guard;

template <class Result, class... Args, Result (*function)(Args...)>
struct Guard<function> {
    static VKAPI_ATTR Result VKAPI_CALL call(Args... args) noexcept {
        try {
            return function(args...);
        } catch (...) {
            [[maybe_unused]] const VkResult result = current_exception_as_result();
            if constexpr (!std::is_void_v<Result>) {
                return result;
            }
        }
    }
};

// The cast to its PFN type checks each function's signature.
#define VITRINE_COMMAND(name, function, ...)                                                \
    Command {                                                                               \
#name, reinterpret_cast < PFN_vkVoidFunction>(PFN_##name{&Guard <function>::call}), \
            __VA_ARGS__                                                                     \
    }

// Answers a query that is called once for the count and once for the items. `member` picks where
// an item goes in an extensible struct.
template <class T, class Out, class Member = std::identity>
[[nodiscard]] VkResult answer(const std::vector<T>& items, uint32_t* count, Out* out,
                              Member member = {}) {
    if (out == nullptr) {
        *count = items.size();
        return VK_SUCCESS;
    }
    *count = std::min<size_t>(*count, items.size());
    for (uint32_t i = 0; i < *count; ++i) {
        std::invoke(member, out[i]) = items[i];
    }
    return *count < items.size() ? VK_INCOMPLETE : VK_SUCCESS;
}

// Finds the loader's instructions to this layer in the pNext chain of a create info.
template <class Info>
[[nodiscard]] Info& loader_info(const void* next, VkStructureType type, VkLayerFunction function) {
    for (auto* info = find_in_chain<Info>(next, type); info != nullptr;
         info = find_in_chain<Info>(info->pNext, type)) {
        if (info->function == function) {
            return *info;
        }
    }
    throw VulkanError(VK_ERROR_INITIALIZATION_FAILED, "finding the next layer");
}

[[nodiscard]] bool is_this_layer(PFN_vkGetInstanceProcAddr resolver);

// Takes this layer's link off the loader's chain, and returns it. A program may have the layer
// under both its explicit and its implicit name, so any further place of this layer is unlinked
// too.
template <class Link>
[[nodiscard]] Link take_link(Link*& chain) {
    for (Link* link = chain; link != nullptr; link = link->pNext) {
        while (is_this_layer(link->pfnNextGetInstanceProcAddr)) {
            *link = *link->pNext;
        }
    }
    return *std::exchange(chain, chain->pNext);
}

}  // namespace vitrine::layer
