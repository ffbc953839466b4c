#include "ui/media/image.h"

#include "base/file.h"
#include "ui/widgets/widget.h"

namespace vitrine::ui {
namespace {

class ImageWidget : public Widget {
public:
    yaml::Keys keys() override {
        const auto fit = yaml::choice<Fit>({{"contain", Fit::contain},
                                            {"cover", Fit::cover},
                                            {"stretch", Fit::stretch},
                                            {"none", Fit::none}});
        return {
            key("file", file_, asset(), "JPEG, PNG or WebP, whatever its name ends in").required(),
            key("fit", framing_.fit, fit,
                "`contain` shows all of it, `cover` fills the rectangle, `none` keeps its size"),
            key("align", framing_.align, horizontal_alignment(),
                "Where it lies, or which part `cover` keeps"),
            key("valign", framing_.valign, vertical_alignment(), "Likewise"),
            key("radius", radius_, length(), "Of the corners. A percentage is of the shorter side"),
        };
    }

    void check(const yaml::Node& /*node*/, yaml::Report& /*report*/) override {
        if (file_) {
            naming_the_file([&] { image_.emplace(file_->path); });
        }
    }

    void verify() const override {
        if (image_) {
            naming_the_file([&] {
                std::ignore = image_->decode(to_box(whole(image_->size())), {1, 1});
            });
        }
    }

    [[nodiscard]] std::optional<double> natural_height(double width) const override {
        return image_ ? width * image_->size().height / image_->size().width : 0;
    }

    Time draw(Sketch& sketch, const Box& box, const Moment& /*moment*/) const override {
        const Rect all = sketch.pixels(framing_.place(image_->size(), box));
        const Rect framed = intersect(all, sketch.pixels(box));
        const Rect visible = intersect(framed, sketch.image());
        if (visible.empty()) {
            return never;
        }

        const Box crop =
            Transform::between(to_box(all), to_box(whole(image_->size()))).apply(to_box(visible));
        Bitmap bitmap;
        naming_the_file([&] { bitmap = image_->decode(crop, visible.extent()); });
        round_corners(bitmap, translate(framed, -visible.x, -visible.y),
                      radius_.of(std::min(box.width, box.height)) * sketch.scale());

        const bool opaque = bitmap.is_opaque();
        sketch.stamp({std::make_shared<const Bitmap>(std::move(bitmap)), visible.origin()}, opaque);
        return never;
    }

private:
    void naming_the_file(const std::function<void()>& action) const {
        try {
            action();
        } catch (const FileError& error) {
            file_->fail(error.what());
        }
    }

    std::optional<Asset> file_;
    Framing framing_;
    Length radius_;
    std::optional<Image> image_;
};

}  // namespace

extern const WidgetType image_widget{"image",
                                     "A picture, held in memory at the size at which it is shown.",
                                     make_widget<ImageWidget>};

}  // namespace vitrine::ui
