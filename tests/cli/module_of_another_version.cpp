// Stands for svg.so of a later Vitrine, in test_modules.py.

#include "base/module.h"

namespace {

struct LaterVectorModule {
    static constexpr vitrine::ModuleInterface interface { "vector", 1000 };

    void (*render)();
};

}  // namespace

VITRINE_EXPORT_MODULE(LaterVectorModule, nullptr);
