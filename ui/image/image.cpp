#include "ui/image/image.h"

#include <fmt/core.h>

#include <atomic>
#include <cmath>
#include <map>
#include <mutex>

#include "base/file.h"
#include "base/module.h"
#include "ui/image/decoder.h"
#include "ui/image/file_type.h"
#include "ui/image/vector_module.h"
#include "ui/paint/cairo_canvas.h"
#include "ui/paint/orientation.h"

namespace vitrine::ui {
namespace {

constexpr int64_t max_image_megapixels = 256;

// Null for a file of pixels.
const VectorModule* vector_module_for(std::string_view content) {
    const FileType type = file_type_of(content);
    if (type == FileType::svg || type == FileType::pdf) {
        return &load_module<VectorModule>(type == FileType::svg ? "svg" : "pdf");
    }
    return nullptr;
}

// An SVG is drawn without the files that it links to, since those may be anywhere.
bool links_to_pictures(std::string_view svg) {
    for (size_t at = svg.find("<image"); at != std::string_view::npos;
         at = svg.find("<image", svg.find('>', at))) {
        const std::string_view tag = svg.substr(at, svg.find('>', at) - at);
        if (tag.find("href") != std::string_view::npos &&
            tag.find("data:") == std::string_view::npos) {
            return true;
        }
    }
    return false;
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
    return orientation.apply(
        converted(std::move(resampler).finish(), rgba_converter(decoder.profile())));
}

}  // namespace

std::unique_ptr<Decoder> open_decoder(const std::string& content) {
    const Bytes bytes(reinterpret_cast<const uint8_t*>(content.data()), content.size());
    std::unique_ptr<Decoder> decoder;
    const FileType type = file_type_of(content);
    if (type == FileType::jpeg) {
        decoder = open_jpeg(bytes);
    } else if (type == FileType::png) {
        decoder = open_png(bytes);
    } else if (type == FileType::webp) {
        decoder = open_webp(bytes);
    } else if (type == FileType::gif) {
        decoder = open_gif(bytes);
    } else if (type == FileType::heic || type == FileType::avif) {
        decoder = open_heif(bytes);
    } else {
        throw FileError(content.empty()
                            ? "the file is empty"
                            : "it is not a JPEG, PNG, WebP, GIF, HEIC, AVIF, SVG or PDF file");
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
    bool has_links = false;
    std::atomic<bool> decoded = false;

    void read_header() {
        const std::string content = read_file(fd, max_image_file_mib);
        if (const VectorModule* const module = vector_module_for(content)) {
            const VectorPage measured = render_vector(*module, content, page, nullptr);
            size = enclose(round_edges({0, 0, measured.width, measured.height}), {0, 0, 1, 1})
                       .extent();
            page_count = measured.page_count;
            has_links = file_type_of(content) == FileType::svg && links_to_pictures(content);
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

bool Image::has_linked_pictures() const {
    return file_->has_links;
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
