#include "base/module.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include "base/file.h"

namespace vitrine {
namespace {

std::filesystem::path module_path(const std::string& name) {
    const std::filesystem::path bin = std::filesystem::read_symlink("/proc/self/exe").parent_path();
    return (bin / VITRINE_BIN_TO_MODULES / (name + ".so")).lexically_normal();
}

// Returns an empty string if the module is the one that this program expects.
std::string describe_mismatch(const ModuleDescriptor* found, ModuleInterface wanted, size_t size) {
    if (found == nullptr) {
        return "it states no version";
    }
    if (std::string_view(found->interface.name) != wanted.name ||
        found->interface.version != wanted.version) {
        return fmt::format("it has version {} of the {} interface, not version {} of the {} one",
                           found->interface.version, found->interface.name, wanted.version,
                           wanted.name);
    }
    return found->size == size ? "" : "it has other functions";
}

}  // namespace

const void* load_module_functions(const std::string& name, ModuleInterface interface, size_t size) {
    const std::filesystem::path path = module_path(name);
    void* const library = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
    if (library == nullptr) {
        const std::string cause = dlerror();
        std::error_code ignored;
        throw FileError(
            fmt::format("this needs Vitrine's {} module, which {}", name,
                        exists(path, ignored)
                            ? fmt::format("cannot be loaded ({})", cause)
                            : fmt::format("is not installed (there is no {})", path.string())));
    }

    const auto* const descriptor =
        static_cast<const ModuleDescriptor*>(dlsym(library, "vitrine_module_descriptor"));
    if (const std::string mismatch = describe_mismatch(descriptor, interface, size);
        !mismatch.empty()) {
        throw FileError(fmt::format(
            "this needs Vitrine's {} module, but {} belongs to another version of Vitrine ({}); "
            "install both from one version, and restart the sign",
            name, path.string(), mismatch));
    }
    return descriptor->functions;
}

}  // namespace vitrine
