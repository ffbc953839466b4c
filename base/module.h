#pragma once

#include <cstddef>
#include <string>
#include <string_view>

// Heavy libraries live in modules under lib/vitrine, which runtime/modules/modules.ini lists. A
// module is loaded on first use, and stays loaded.
//
// A module's interface is a struct of function pointers with a member
// `static constexpr ModuleInterface interface{"name", version}`. Raise the version whenever that
// struct changes, or any type that passes through it.
namespace vitrine {

struct ModuleInterface {
    const char* name;
    int version;
};

// The one symbol that a module exports. Its layout never changes.
struct ModuleDescriptor {
    ModuleInterface interface;
    size_t size;  // The size of `*functions`, which catches some versions that were not raised.
    const void* functions;
};

// Use `load_module`, which gives the result its type.
[[nodiscard]] const void* load_module_functions(const std::string& name, ModuleInterface interface,
                                                size_t size);

// Throws FileError if the module is not installed, or was built for another version of `Module`.
// Give `name` only where several modules share one interface.
template <class Module>
[[nodiscard]] const Module& load_module(std::string_view name = Module::interface.name) {
    return *static_cast<const Module*>(
        load_module_functions(std::string(name), Module::interface, sizeof(Module)));
}

}  // namespace vitrine

// Exports a module's functions, given in the order in which `Module` declares them.
#define VITRINE_EXPORT_MODULE(Module, ...)                                         \
    static constexpr Module exported_functions{__VA_ARGS__};                       \
    extern "C" [[gnu::visibility(                                                  \
        "default")]] const ::vitrine::ModuleDescriptor vitrine_module_descriptor { \
        Module::interface, sizeof(Module), &exported_functions                     \
    }
