#pragma once

#include <string>

#include "base/module.h"
#include "display/geometry/rect.h"

struct _cairo;  // NOLINT(bugprone-reserved-identifier): cairo's own name

namespace vitrine::ui {

struct VectorPage {
    double width = 0;
    double height = 0;
    int page_count = 1;
};

// What the modules "svg" and "pdf" export.
struct VectorModule {
    static constexpr ModuleInterface interface { "vector", 1 };

    // Measures page `number`, counted from 1. With a `cairo`, which paints an image and is not
    // rotated, it also draws the page there, filling the unit square. Returns what is wrong, if
    // anything.
    std::string (*render)(const std::string& content, int number, VectorPage& page, _cairo* cairo);
};

}  // namespace vitrine::ui
