#pragma once

#include <memory>

#include "display/geometry/rect.h"
#include "ui/image/color_module.h"

namespace vitrine::ui {

// The main picture of a HEIC or AVIF file, upright. All of it throws std::runtime_error.
class HeifPicture {
public:
    using Take = std::function<void(const uint8_t* rgba, size_t stride)>;

    virtual ~HeifPicture() = default;

    [[nodiscard]] virtual Extent size() const = 0;
    [[nodiscard]] virtual ColorProfile profile() const = 0;
    virtual void decode(const Take& take) const = 0;
};

// What the module "heif" exports.
struct HeifModule {
    static constexpr ModuleInterface interface { "heif", 1 };

    // The content must outlive the picture.
    std::unique_ptr<HeifPicture> (*open)(std::span<const uint8_t> content);
};

}  // namespace vitrine::ui
