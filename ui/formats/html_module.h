#pragma once

#include <string>
#include <string_view>

#include "base/module.h"

namespace vitrine::ui {

struct HtmlContent {
    std::string text;   // what a reader would see, with a line break around each block
    std::string image;  // the address of the first picture that is not a tracking pixel
};

// What the module "html" exports.
struct HtmlModule {
    static constexpr ModuleInterface interface { "html", 1 };

    // Takes a fragment or a whole page in UTF-8. It loads nothing that the HTML refers to.
    HtmlContent (*parse)(std::string_view html);
};

}  // namespace vitrine::ui
