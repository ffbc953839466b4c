#pragma once

#include <deque>
#include <future>
#include <map>

#include "ui/image/image.h"
#include "ui/paint/draw_recorder.h"

namespace vitrine::ui {

enum class Fit { contain, cover, stretch, none };

// How a picture is fitted into a box, with lengths in the pixels of the image that shows it.
struct PixelImageFit {
    Fit fit;
    Alignment align;
    Alignment valign;
    Rect frame;
    Rect image;
    double scale;
    double radius;
    bool fills_with_blur = false;
};

// How a picture lies in a widget's rectangle.
struct ImageFit {
    Fit fit = Fit::contain;
    Alignment align = 0.5;
    Alignment valign = 0.5;
    Length radius;
    bool fills_with_blur = false;

    [[nodiscard]] PixelImageFit in(const DrawRecorder& recorder, const Box& box) const;
};

[[nodiscard]] yaml::Keys image_fit_keys(ImageFit& image_fit);

// Where the whole picture goes. That may be more than the frame.
[[nodiscard]] Rect place_picture(Extent picture, const PixelImageFit& image_fit);

struct PlacedImage {
    PlacedBitmap stamp;
    bool opaque = false;
};

// Asks `scale` for just the part of a picture of `size` that will be seen, at the size it is seen.
[[nodiscard]] PlacedImage frame_picture(
    Extent size, const PixelImageFit& image_fit,
    const std::function<Bitmap(const Box& crop, Extent target)>& scale);

// Decodes pictures ahead of their time on other threads, and finds those that are still on screen.
class ImageCache {
public:
    // `open` may run on another thread. While prefetching, this only starts the work. Otherwise it
    // waits for it, and returns what it drew or throws what it threw.
    std::shared_ptr<const Bitmap> draw(const std::string& identity, std::function<Image()> open,
                                       const PixelImageFit& image_fit, DrawRecorder& recorder,
                                       bool is_prefetch);

    // Holds on to pictures after they leave the screen: the latest, up to so many pixels in all.
    void set_pixel_budget(int64_t pixels);
    void keep(std::shared_ptr<const Bitmap> bitmap);

    // Drops what was prepared and then not needed.
    void forget_unclaimed();

private:
    struct Entry {
        std::future<PlacedImage> prepared;
        std::weak_ptr<const Bitmap> bitmap;
        Point at;
        bool opaque = false;
    };

    std::map<std::string, Entry> entries_;
    std::deque<std::shared_ptr<const Bitmap>> kept_;  // the latest first
    int64_t room_ = 0;
    std::shared_ptr<std::mutex> one_at_a_time_ = std::make_shared<std::mutex>();  // to bound memory
};

}  // namespace vitrine::ui
