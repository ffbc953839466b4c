#include "base/file.h"
#include "ui/image/animation.h"
#include "ui/image/image_cache.h"
#include "ui/model/widget.h"

namespace vitrine::ui {
namespace {

class ImageWidget : public Widget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("file", file_, asset(),
                       "JPEG, PNG, WebP, GIF, SVG or PDF, whatever its name ends in")
                       .required(),
                   key("page", page_, yaml::integer(1, 100'000), "Which page of a PDF to show"),
               } +
               image_fit_keys(image_fit_);
    }

    void check(const yaml::Node& /*node*/, yaml::Report& /*report*/) override {
        if (file_) {
            naming_the_file([&] { image_.emplace(file_->path, page_); });
        }
    }

    void verify(AssetCheck asset_check, yaml::Report& /*report*/) override {
        if (image_ && asset_check != AssetCheck::headers) {
            naming_the_file([&] { image_->verify(); });
        }
    }

    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       LayoutContext& /*layout*/) const override {
        return image_ ? width * image_->size().height / image_->size().width : 0;
    }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        naming_the_file([&] {
            if (!image_->is_animated() || !context.may_move()) {
                ImageCache& pictures = context.services.images;
                pictures.keep(pictures.draw(
                    image_->identity(), [image = *image_] { return image; },
                    image_fit_.in(recorder, box), recorder, context.is_prefetch));
            } else if (!context.is_prefetch) {
                draw_animation(recorder, box, context);
            }
        });
    }

private:
    void draw_animation(DrawRecorder& recorder, const Box& box, DrawContext& context) const {
        // The decoder remembers where it was.
        auto& animation = context.state<std::optional<Animation>>();
        if (!animation) {
            animation.emplace(image_->content());
        }
        context.expect(animation->seek(context.now));
        const auto scale_frame = [&](const Box& crop, Extent target) {
            return animation->picture(crop, target);
        };
        const PlacedImage picture =
            frame_picture(animation->size(), image_fit_.in(recorder, box), scale_frame);
        recorder.stamp(picture.stamp, picture.opaque);
    }

    void naming_the_file(const std::function<void()>& action) const {
        try {
            action();
        } catch (const FileError& error) {
            file_->fail(error.what());
        }
    }

    std::optional<Asset> file_;
    int page_ = 1;
    ImageFit image_fit_;
    std::optional<Image> image_;
};

}  // namespace

extern const WidgetType image_widget = widget_type<ImageWidget>(
    "image",
    "A picture, held in memory at the size at which it is shown. GIF and WebP may be animated.");

}  // namespace vitrine::ui
