// The one symbol that the layer exports, and the look-up of its commands by name.

#include <algorithm>

#include "base/log.h"
#include "display/vk_layer/api/commands.h"

namespace vitrine::layer {
namespace {

Commands gather(std::initializer_list<Commands> lists) {
    Commands all;
    for (const Commands& list : lists) {
        all.insert(all.end(), list.begin(), list.end());
    }
    return all;
}

const Command* find(const Commands& commands, std::string_view name) {
    const auto found = std::find_if(commands.begin(), commands.end(),
                                    [&](const Command& command) { return command.name == name; });
    return found != commands.end() ? &*found : nullptr;
}

struct Tables {
    Commands instance_lifetime = instance_lifetime_commands();
    Commands device_lifetime = device_lifetime_commands();
    Commands instance = gather(
        {extension_commands(), display_commands(), display_surface_commands(), surface_commands()});
    Commands device = gather({swapchain_commands(), present_commands(), queue_commands(),
                              control_commands(), fence_commands()});
    Commands details = gather({details_commands(), buffer_chain_commands()});
};

const Tables& tables() {
    static const Tables all;
    return all;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_device_proc_addr(VkDevice handle, const char* name) {
    if (name == std::string_view("vkGetDeviceProcAddr")) {
        return reinterpret_cast<PFN_vkVoidFunction>(get_device_proc_addr);
    }
    if (name == std::string_view("vkDestroyDevice")) {
        return find(tables().device_lifetime, name)->function;
    }

    const Device& device = device_of(handle);
    if (const Command* command = device.instance.engine ? find(tables().details, name) : nullptr) {
        return command->function;
    }
    const PFN_vkVoidFunction next = device.next.GetDeviceProcAddr(handle, name);
    const Command* const command = device.instance.engine ? find(tables().device, name) : nullptr;
    if (command == nullptr) {
        return next;
    }
    const bool offered =
        next != nullptr || (command->extension != nullptr && device.enabled(command->extension));
    return offered ? command->function : nullptr;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_instance_proc_addr(VkInstance handle,
                                                                const char* name) {
    if (name == std::string_view("vkGetInstanceProcAddr")) {
        return reinterpret_cast<PFN_vkVoidFunction>(get_instance_proc_addr);
    }
    if (name == std::string_view("vkGetDeviceProcAddr")) {
        return reinterpret_cast<PFN_vkVoidFunction>(get_device_proc_addr);
    }
    for (const Commands* always : {&tables().instance_lifetime, &tables().device_lifetime}) {
        if (const Command* const command = find(*always, name)) {
            return command->function;
        }
    }
    if (handle == VK_NULL_HANDLE) {
        return nullptr;
    }

    const Instance& instance = instance_of(handle);
    if (const Command* const command = instance.engine ? find(tables().instance, name) : nullptr) {
        return command->function;
    }

    // The loader asks here for the device commands of instance extensions, such as debug_utils.
    const PFN_vkVoidFunction next = instance.next.GetInstanceProcAddr(handle, name);
    const Command* const command = instance.engine ? find(tables().device, name) : nullptr;
    return command != nullptr && next != nullptr ? command->function : next;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_physical_device_proc_addr(VkInstance handle,
                                                                       const char* name) {
    const PFN_GetPhysicalDeviceProcAddr next = instance_of(handle).next_physical_device_proc_addr;
    return next != nullptr ? next(handle, name) : nullptr;
}

}  // namespace

bool is_this_layer(PFN_vkGetInstanceProcAddr resolver) {
    return resolver == get_instance_proc_addr;
}

VkResult current_exception_as_result() noexcept {
    try {
        throw;
    } catch (const VulkanError& error) {
        return error.result();
    } catch (const std::bad_alloc&) {
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    } catch (const std::system_error& error) {
        log(Priority::error, "{}", error.what());
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    } catch (const std::exception& error) {
        log_line(error.what());
        return VK_ERROR_UNKNOWN;
    }
}

}  // namespace vitrine::layer

// NOLINTNEXTLINE(readability-*): the loader fixes the name, and its header the parameter's
extern "C" [[gnu::visibility("default")]] VKAPI_ATTR VkResult VKAPI_CALL
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface* pVersionStruct) {
    if (pVersionStruct->loaderLayerInterfaceVersion < 2) {
        return VK_ERROR_INITIALIZATION_FAILED;
    }
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = vitrine::layer::get_instance_proc_addr;
    pVersionStruct->pfnGetDeviceProcAddr = vitrine::layer::get_device_proc_addr;
    pVersionStruct->pfnGetPhysicalDeviceProcAddr = vitrine::layer::get_physical_device_proc_addr;
    return VK_SUCCESS;
}
