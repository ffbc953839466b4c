#include "ui/media/image.h"

#include <fmt/core.h>
#include <libexif/exif-data.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/file.h"
#include "ui/media/decoder.h"

namespace vitrine::ui {
namespace {

// EXIF's eight orientations, as what must be done to the stored image: flips, then a transpose.
struct Orientation {
    bool flip_x = false;
    bool flip_y = false;
    bool transpose = false;

    [[nodiscard]] Extent apply(Extent size) const {
        return transpose ? Extent{size.height, size.width} : size;
    }
};

Orientation orientation_of(Bytes exif) {
    constexpr std::array<Orientation, 8> by_number{{
        {false, false, false},
        {true, false, false},
        {true, true, false},
        {false, true, false},
        {false, false, true},
        {false, true, true},
        {true, true, true},
        {true, false, true},
    }};
    if (exif.empty()) {
        return {};
    }
    std::vector<uint8_t> block{'E', 'x', 'i', 'f', 0, 0};
    std::copy(exif.begin(), exif.end(), std::back_inserter(block));
    const Owned<ExifData, exif_data_unref> data(
        exif_data_new_from_data(block.data(), block.size()));
    const ExifEntry* const entry =
        data ? exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : nullptr;
    if (entry == nullptr || entry->format != EXIF_FORMAT_SHORT || entry->size < 2) {
        return {};
    }
    const size_t number = exif_get_short(entry->data, exif_data_get_byte_order(data.get()));
    return number >= 1 && number <= by_number.size() ? by_number.at(number - 1) : Orientation{};
}

Box stored_part(const Box& upright, Extent stored, Orientation orientation) {
    Box part =
        orientation.transpose ? Box{upright.y, upright.x, upright.height, upright.width} : upright;
    part.x = orientation.flip_x ? stored.width - part.right() : part.x;
    part.y = orientation.flip_y ? stored.height - part.bottom() : part.y;
    return part;
}

Bitmap make_upright(Bitmap stored, Orientation orientation) {
    if (!orientation.flip_x && !orientation.flip_y && !orientation.transpose) {
        return stored;
    }
    Bitmap upright = Bitmap::transparent(orientation.apply(stored.size));
    for (int y = 0; y < stored.size.height; ++y) {
        const uint32_t* const row = stored.row(orientation.flip_y ? stored.size.height - 1 - y : y);
        for (int x = 0; x < stored.size.width; ++x) {
            (orientation.transpose ? upright.row(x)[y] : upright.row(y)[x]) =
                row[orientation.flip_x ? stored.size.width - 1 - x : x];
        }
    }
    return upright;
}

std::unique_ptr<Decoder> open_decoder(const std::string& content) {
    const Bytes bytes(reinterpret_cast<const uint8_t*>(content.data()), content.size());
    std::unique_ptr<Decoder> decoder;
    if (content.starts_with("\xff\xd8\xff")) {
        decoder = open_jpeg(bytes);
    } else if (content.starts_with("\x89PNG")) {
        decoder = open_png(bytes);
    } else if (content.starts_with("RIFF") && content.find("WEBP") == 8) {
        decoder = open_webp(bytes);
    } else {
        throw FileError(content.empty() ? "the file is empty"
                                        : "it is not a JPEG, PNG or WebP image");
    }

    if (decoder->size().area() > max_image_megapixels * 1'000'000) {
        throw FileError(fmt::format("at {} it is past the limit of {} megapixels",
                                    to_string(decoder->size()), max_image_megapixels));
    }
    return decoder;
}

}  // namespace

struct Image::File {
    UniqueFd fd;
    Extent size;
};

// Widgets that show the same file share its descriptor.
Image::Image(const std::filesystem::path& path) {
    static std::map<std::string, std::weak_ptr<const File>> open_files;
    std::erase_if(open_files, [](const auto& entry) { return entry.second.expired(); });

    UniqueFd fd = open_regular_file(path);
    std::weak_ptr<const File>& known = open_files[file_identity(fd)];
    file_ = known.lock();
    if (!file_) {
        const std::string content = read_file(fd, max_image_file_mib);
        const std::unique_ptr<Decoder> decoder = open_decoder(content);
        file_ = std::make_shared<File>(
            File{std::move(fd), orientation_of(decoder->exif()).apply(decoder->size())});
        known = file_;
    }
    size_ = file_->size;
}

Bitmap Image::decode(const Box& crop, Extent target) const {
    const std::string content = read_file(file_->fd, max_image_file_mib);
    const std::unique_ptr<Decoder> decoder = open_decoder(content);
    const Orientation orientation = orientation_of(decoder->exif());
    const Extent stored = decoder->size();
    if (orientation.apply(stored) != size_) {
        throw FileError("it has changed since the layout was read");
    }

    const Box part = stored_part(crop, stored, orientation);
    const Extent scaled = orientation.apply(target);
    const auto needed = [](int whole, double shown, int pixels) {
        return static_cast<int>(std::min<double>(std::ceil(pixels * (whole / shown)), whole));
    };
    const Extent decoded =
        decoder->choose_size({needed(stored.width, part.width, scaled.width),
                              needed(stored.height, part.height, scaled.height)});

    Resampler resampler(
        decoded, Transform::between(to_box(whole(stored)), to_box(whole(decoded))).apply(part),
        scaled);
    decoder->decode(resampler);
    return make_upright(std::move(resampler).finish(), orientation);
}

Box Framing::place(Extent picture, const Box& frame) const {
    if (fit == Fit::stretch) {
        return frame;
    }
    const auto [least, most] =
        std::minmax({frame.width / picture.width, frame.height / picture.height});
    const double fitted = fit == Fit::cover ? most : least;
    const double scale = fit == Fit::none ? 1 : fitted;
    const double width = picture.width * scale;
    const double height = picture.height * scale;
    return {frame.x + (frame.width - width) * align, frame.y + (frame.height - height) * valign,
            width, height};
}

void round_corners(Bitmap& bitmap, const Rect& shape, double radius) {
    radius = std::min(radius, std::min(shape.width, shape.height) / 2.0);
    const auto beyond = [&](int pixel, int start, int end) {
        return std::max({start + radius - (pixel + 0.5), pixel + 0.5 - (end - radius), 0.0});
    };
    for (int y = 0; y < bitmap.size.height; ++y) {
        const double dy = beyond(y, shape.y, shape.bottom());
        for (int x = 0; dy > 0 && x < bitmap.size.width; ++x) {
            const double distance = std::hypot(beyond(x, shape.x, shape.right()), dy);
            const auto cover =
                static_cast<uint32_t>(256 * std::clamp(radius + 0.5 - distance, 0.0, 1.0));
            uint32_t& pixel = bitmap.row(y)[x];
            pixel = (((pixel & 0x00ff00ff) * cover >> 8) & 0x00ff00ff) |
                    (((pixel >> 8) & 0x00ff00ff) * cover & 0xff00ff00);
        }
    }
}

}  // namespace vitrine::ui
