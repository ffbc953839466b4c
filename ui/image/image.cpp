#include "ui/image/image.h"

#include <fmt/core.h>

#include <atomic>
#include <cmath>
#include <map>
#include <mutex>

#include "base/file.h"
#include "base/module.h"
#include "ui/image/decoder.h"
#include "ui/image/vector_module.h"
#include "ui/paint/cairo_canvas.h"
#include "ui/paint/orientation.h"

namespace vitrine::ui {
namespace {

constexpr int64_t max_image_megapixels = 256;

// Null for a file of pixels.
const VectorModule* vector_module_for(std::string_view content) {
    constexpr size_t prologue = 4096;
    const size_t start = content.find_first_not_of("\xef\xbb\xbf \t\r\n");
    const bool is_svg = start < prologue && content.substr(start).starts_with('<') &&
                        content.find("<svg") < prologue;
    if (is_svg || content.starts_with("%PDF-")) {
        return &load_module<VectorModule>(is_svg ? "svg" : "pdf");
    }
    return nullptr;
}

VectorPage render_vector(const VectorModule& module, const std::string& content, int number,
                         cairo_t* cairo) {
    VectorPage page;
    if (const std::string error = module.render(content, number, page, cairo); !error.empty()) {
        throw FileError(error);
    }
    if (!(page.width > 0 && page.height > 0)) {
        throw FileError("the drawing has no size");
    }
    return page;
}

Bitmap decode_pixels(Decoder& decoder, const Box& crop, Extent target) {
    const Orientation orientation = Orientation::from_exif(decoder.exif());
    const Extent stored = decoder.size();
    const Box part = orientation.stored_part(crop, stored);
    const Extent scaled = orientation.apply(target);
    const auto needed = [](int whole, double shown, int pixels) {
        return static_cast<int>(std::min<double>(std::ceil(pixels * (whole / shown)), whole));
    };
    const Extent decoded = decoder.choose_size({needed(stored.width, part.width, scaled.width),
                                                needed(stored.height, part.height, scaled.height)});

    Resampler resampler(
        decoded, Transform::between(to_box(whole(stored)), to_box(whole(decoded))).apply(part),
        scaled);
    decoder.decode(resampler);
    return orientation.apply(std::move(resampler).finish());
}

}  // namespace

std::unique_ptr<Decoder> open_decoder(const std::string& content) {
    const Bytes bytes(reinterpret_cast<const uint8_t*>(content.data()), content.size());
    std::unique_ptr<Decoder> decoder;
    if (content.starts_with("\xff\xd8\xff")) {
        decoder = open_jpeg(bytes);
    } else if (content.starts_with("\x89PNG")) {
        decoder = open_png(bytes);
    } else if (content.starts_with("RIFF") && content.find("WEBP") == 8) {
        decoder = open_webp(bytes);
    } else if (content.starts_with("GIF8")) {
        decoder = open_gif(bytes);
    } else {
        throw FileError(content.empty() ? "the file is empty"
                                        : "it is not a JPEG, PNG, WebP, GIF, SVG or PDF file");
    }

    if (decoder->size().area() > max_image_megapixels * 1'000'000) {
        throw FileError(fmt::format("at {} it is past the limit of {} megapixels",
                                    to_string(decoder->size()), max_image_megapixels));
    }
    return decoder;
}

struct Image::File {
    UniqueFd fd;
    std::string identity;
    int page = 1;
    int page_count = 1;
    Extent size;
    bool animated = false;
    std::atomic<bool> decoded = false;

    void read_header() {
        const std::string content = read_file(fd, max_image_file_mib);
        if (const VectorModule* const module = vector_module_for(content)) {
            const VectorPage measured = render_vector(*module, content, page, nullptr);
            size = enclose(round_edges({0, 0, measured.width, measured.height}), {0, 0, 1, 1})
                       .extent();
            page_count = measured.page_count;
        } else {
            const std::unique_ptr<Decoder> decoder = open_decoder(content);
            size = Orientation::from_exif(decoder->exif()).apply(decoder->size());
            animated = decoder->frame_durations().size() > 1;
        }
    }
};

// Images of the same file share its descriptor, and what is known of it.
Image::Image(const std::filesystem::path& path, int page) {
    static std::mutex mutex;
    static std::map<std::string, std::weak_ptr<File>> open_files;

    UniqueFd fd = open_regular_file(path);
    const std::string identity = fmt::format("{}#{}", file_identity(fd), page);
    if (const std::scoped_lock lock(mutex); (file_ = open_files[identity].lock())) {
        return;
    }
    file_.reset(new File{std::move(fd), identity, page});
    file_->read_header();

    const std::scoped_lock lock(mutex);
    std::erase_if(open_files, [](const auto& entry) { return entry.second.expired(); });
    open_files[identity] = file_;
}

Extent Image::size() const {
    return file_->size;
}

int Image::page_count() const {
    return file_->page_count;
}

bool Image::is_animated() const {
    return file_->animated;
}

const std::string& Image::identity() const {
    return file_->identity;
}

std::string Image::content() const {
    return read_file(file_->fd, max_image_file_mib);
}

Bitmap Image::decode(const Box& crop, Extent target) const {
    const std::string bytes = content();
    Bitmap bitmap;
    if (const VectorModule* const module = vector_module_for(bytes)) {
        const Box all =
            Transform::between(crop, to_box(whole(target))).apply(to_box(whole(size())));
        bitmap = paint_with_cairo(target, [&](cairo_t* cairo) {
            cairo_translate(cairo, all.x, all.y);
            cairo_scale(cairo, all.width, all.height);
            std::ignore = render_vector(*module, bytes, file_->page, cairo);
        });
    } else {
        const std::unique_ptr<Decoder> decoder = open_decoder(bytes);
        if (Orientation::from_exif(decoder->exif()).apply(decoder->size()) != size()) {
            throw FileError("it has changed since the layout was read");
        }
        bitmap = decode_pixels(*decoder, crop, target);
    }
    file_->decoded = true;
    return bitmap;
}

void Image::verify() const {
    if (!file_->decoded) {
        std::ignore = decode(to_box(whole(size())), {1, 1});
    }
}

}  // namespace vitrine::ui
