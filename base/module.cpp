#include "base/module.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include "base/file.h"

namespace vitrine {

const void* load_module(const std::string& name) {
    const std::filesystem::path path =
        std::filesystem::read_symlink("/proc/self/exe").parent_path() / VITRINE_BIN_TO_MODULES /
        (name + ".so");
    void* const library = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
    const void* const module = library != nullptr ? dlsym(library, "vitrine_module") : nullptr;
    if (module == nullptr) {
        throw FileError(fmt::format("this needs Vitrine's {} module ({})", name, dlerror()));
    }
    return module;
}

}  // namespace vitrine
