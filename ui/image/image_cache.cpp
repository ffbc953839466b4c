#include "ui/image/image_cache.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ui/paint/blur.h"
#include "ui/paint/pixels.h"

namespace vitrine::ui {
namespace {

using ScalePicture = std::function<Bitmap(const Box&, Extent)>;

// The part `visible` of a picture that lies at `all`.
Bitmap part_of_picture(Extent size, const Rect& all, const Rect& visible,
                       const ScalePicture& scale) {
    return scale(Transform::between(to_box(all), to_box(whole(size))).apply(to_box(visible)),
                 visible.extent());
}

// The part `visible` of the frame, with the picture over a blurred copy that covers the frame.
Bitmap picture_over_fill(Extent size, const Rect& all, const Rect& frame, const Rect& visible,
                         const ScalePicture& scale) {
    Bitmap bitmap = blurred_fill(
        scale(covering_crop(size, frame.extent()), fill_thumbnail_size(frame.extent())), frame,
        visible);
    if (const Rect sharp = intersect(all, visible); !sharp.empty()) {
        lay_over(bitmap, part_of_picture(size, all, sharp, scale),
                 {sharp.x - visible.x, sharp.y - visible.y});
    }
    return bitmap;
}

}  // namespace

PixelImageFit ImageFit::in(const DrawRecorder& recorder, const Box& box) const {
    return {fit,
            align,
            valign,
            recorder.pixels(box),
            recorder.image(),
            recorder.scale(),
            radius.of(std::min(box.width, box.height)) * recorder.scale(),
            fills_with_blur};
}

yaml::Keys image_fit_keys(ImageFit& image_fit) {
    const auto fit = yaml::choice<Fit>({{"contain", Fit::contain},
                                        {"cover", Fit::cover},
                                        {"stretch", Fit::stretch},
                                        {"none", Fit::none}});
    return {
        key("fit", image_fit.fit, fit,
            "`contain` shows all of it, `cover` fills the rectangle, `none` keeps its size"),
        key("align", image_fit.align, horizontal_alignment(),
            "Where the picture lies from left to right, or which part `cover` keeps"),
        key("valign", image_fit.valign, vertical_alignment(),
            "Where the picture lies from top to bottom, or which part `cover` keeps"),
        key("fill", image_fit.fills_with_blur,
            yaml::choice<bool>({{"none", false}, {"blur", true}}),
            "`blur` fills the rest of the rectangle with a blurred and dimmed copy"),
        key("radius", image_fit.radius, length(),
            "The radius of the corners. A percentage is of the shorter side"),
    };
}

Rect place_picture(Extent picture, const PixelImageFit& image_fit) {
    const Box frame = to_box(image_fit.frame);
    const auto [least, most] =
        std::minmax({frame.width / picture.width, frame.height / picture.height});
    const double fitted = image_fit.fit == Fit::cover ? most : least;
    const double scale = image_fit.fit == Fit::none ? image_fit.scale : fitted;
    const double width = image_fit.fit == Fit::stretch ? frame.width : picture.width * scale;
    const double height = image_fit.fit == Fit::stretch ? frame.height : picture.height * scale;
    return round_edges({frame.x + (frame.width - width) * image_fit.align,
                        frame.y + (frame.height - height) * image_fit.valign, width, height});
}

PlacedImage frame_picture(Extent size, const PixelImageFit& image_fit,
                          const std::function<Bitmap(const Box&, Extent)>& scale) {
    const Rect all = place_picture(size, image_fit);
    const bool has_fill = image_fit.fills_with_blur && !all.contains(image_fit.frame);
    const Rect framed = has_fill ? image_fit.frame : intersect(all, image_fit.frame);
    const Rect visible = intersect(framed, image_fit.image);
    if (visible.empty()) {
        return {};
    }
    Bitmap bitmap = has_fill ? picture_over_fill(size, all, framed, visible, scale)
                             : part_of_picture(size, all, visible, scale);
    round_corners(bitmap, translate(framed, -visible.x, -visible.y), image_fit.radius);

    const bool opaque = bitmap.is_opaque();
    return {{std::make_shared<const Bitmap>(std::move(bitmap)), visible.origin()}, opaque};
}

std::shared_ptr<const Bitmap> ImageCache::draw(const std::string& identity,
                                               std::function<Image()> open,
                                               const PixelImageFit& image_fit,
                                               DrawRecorder& recorder, bool is_prefetch) {
    std::erase_if(entries_, [](const auto& entry) {
        return !entry.second.prepared.valid() && entry.second.bitmap.expired();
    });
    Entry& entry = entries_[fmt::format(
        "{} {} {} {} {} {} {} {} {}", identity, static_cast<int>(image_fit.fit), image_fit.align,
        image_fit.valign, to_string(image_fit.frame), to_string(image_fit.image), image_fit.scale,
        image_fit.radius, image_fit.fills_with_blur)];
    const auto decode = [open = std::move(open), image_fit] {
        const Image image = open();
        return frame_picture(image.size(), image_fit, [&](const Box& crop, Extent target) {
            return image.decode(crop, target);
        });
    };

    PlacedImage picture{{entry.bitmap.lock(), entry.at}, entry.opaque};
    if (!is_prefetch) {
        if (entry.prepared.valid() || !picture.stamp.bitmap) {
            picture = entry.prepared.valid() ? entry.prepared.get() : decode();
        }
        entry = {{}, picture.stamp.bitmap, picture.stamp.at, picture.opaque};
        recorder.stamp(picture.stamp, picture.opaque);
    } else if (!entry.prepared.valid()) {
        entry.prepared = std::async(std::launch::async, [decode, picture, mutex = one_at_a_time_] {
            const std::scoped_lock lock(*mutex);
            return picture.stamp.bitmap ? picture : decode();
        });
    }
    return is_prefetch ? nullptr : picture.stamp.bitmap;
}

void ImageCache::set_pixel_budget(int64_t pixels) {
    room_ = pixels;
    kept_.clear();
}

void ImageCache::keep(std::shared_ptr<const Bitmap> bitmap) {
    if (!bitmap || bitmap->size.area() > room_) {
        return;
    }
    std::erase(kept_, bitmap);
    kept_.push_front(std::move(bitmap));

    int64_t pixels = 0;
    for (const auto& one : kept_) {
        pixels += one->size.area();
    }
    for (; pixels > room_; kept_.pop_back()) {
        pixels -= kept_.back()->size.area();
    }
}

void ImageCache::forget_unclaimed() {
    for (auto& [key, entry] : entries_) {
        if (entry.prepared.valid() &&
            entry.prepared.wait_for(Duration(0)) == std::future_status::ready) {
            entry.prepared = {};
        }
    }
}

}  // namespace vitrine::ui
