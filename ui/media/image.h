#pragma once

#include <filesystem>

#include "display/picture/bitmap.h"

namespace vitrine::ui {

inline constexpr int64_t max_image_megapixels = 256;
inline constexpr size_t max_image_file_mib = 512;

// A JPEG, PNG or WebP file, known by its content. All of it throws FileError.
class Image {
public:
    // Reads the header. It keeps the file open, so the picture outlasts the file's deletion.
    explicit Image(const std::filesystem::path& path);

    // Upright: as its EXIF orientation has it.
    [[nodiscard]] Extent size() const { return size_; }

    // The part `crop` of the upright image, at the size `target`.
    [[nodiscard]] Bitmap decode(const Box& crop, Extent target) const;

private:
    struct File;

    std::shared_ptr<const File> file_;
    Extent size_;
};

enum class Fit { contain, cover, stretch, none };

// How a picture lies in a rectangle.
struct Framing {
    Fit fit = Fit::contain;
    double align = 0.5;
    double valign = 0.5;

    // Where the whole picture goes. That may be more than `frame`.
    [[nodiscard]] Box place(Extent picture, const Box& frame) const;
};

// Makes what lies outside the rounded rectangle `shape` transparent.
void round_corners(Bitmap& bitmap, const Rect& shape, double radius);

}  // namespace vitrine::ui
