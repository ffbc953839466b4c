#pragma once

#include <filesystem>

#include "display/frame/bitmap.h"

namespace vitrine::ui {

inline constexpr size_t max_image_file_mib = 512;

// A picture file, or one page of it, known by its content. Any thread may use one. All of it
// throws FileError.
class Image {
public:
    // Reads the header. It keeps the file open, so the picture outlasts the file's deletion.
    explicit Image(const std::filesystem::path& path, int page = 1);

    // Upright: as its EXIF orientation has it.
    [[nodiscard]] Extent size() const;
    [[nodiscard]] int page_count() const;
    [[nodiscard]] bool is_animated() const;
    [[nodiscard]] bool has_linked_pictures() const;  // which an SVG is drawn without

    // The same for as long as the picture is.
    [[nodiscard]] const std::string& identity() const;
    [[nodiscard]] std::string content() const;

    // The part `crop` of the upright image, at the size `target`. An animation gives its first
    // frame.
    [[nodiscard]] Bitmap decode(const Box& crop, Extent target) const;

    // Decodes it, unless that has been done before.
    void verify() const;

private:
    struct File;

    std::shared_ptr<File> file_;
};

}  // namespace vitrine::ui
