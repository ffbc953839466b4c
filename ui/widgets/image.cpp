#include <fmt/core.h>

#include "base/file.h"
#include "base/strings.h"
#include "base/timer_fd.h"
#include "ui/image/animation.h"
#include "ui/image/image_cache.h"
#include "ui/model/layout_report.h"
#include "ui/model/widget.h"
#include "ui/widgets/media_address.h"

namespace vitrine::ui {
namespace {

// A picture file whose header has been read.
struct PictureFile {
    std::string identity;
    Extent size;
    bool is_animated = false;
    std::function<Image()> open;
};

// The file stays open, so the picture outlasts its deletion.
PictureFile held_open(const Image& image) {
    return {image.identity(), image.size(), image.is_animated(), [image] { return image; }};
}

// Data may name more pictures than a process may have open, so these are opened only to be decoded.
// A feed names ever new ones, so a header is forgotten when a whole period has not used it.
PictureFile left_closed(const std::filesystem::path& path, int page) {
    constexpr size_t most_in_a_period = 10'000;
    constexpr std::chrono::minutes period(5);
    thread_local std::map<std::string, std::pair<Extent, bool>> headers;
    thread_local std::map<std::string, std::pair<Extent, bool>> earlier_headers;
    thread_local Instant period_start;
    if (const Instant now = monotonic_now();
        headers.size() > most_in_a_period || now - period_start > period) {
        earlier_headers = std::exchange(headers, {});
        period_start = now;
    }
    const std::string identity = fmt::format("{}#{}", file_identity(open_regular_file(path)), page);
    headers.insert(earlier_headers.extract(identity));
    if (!headers.contains(identity)) {
        const Image image(path, page);
        headers[identity] = {image.size(), image.is_animated()};
    }
    const auto [size, is_animated] = headers[identity];
    return {identity, size, is_animated, [path, page] { return Image(path, page); }};
}

// The decoder remembers where it was.
struct AnimationState {
    std::string identity;
    std::optional<Animation> animation;
};

// Its children are its fallback, if that is a list of widgets.
class ImageWidget : public Container {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("file", file_, asset(),
                       "JPEG, PNG, WebP, GIF, HEIC, AVIF, SVG or PDF, whatever its name ends in")} +
               media_address_keys(address_, false,
                                  "An HTTP or HTTPS address, in place of `file`. The picture is "
                                  "kept in the cache, and so is also shown offline") +
               yaml::Keys{
                   fallback_key(),
                   key("page", page_, yaml::integer(1, 100'000), "Which page of a PDF to show"),
               } +
               image_fit_keys(image_fit_);
    }

    void check(const yaml::Node& node, yaml::Report& report) override {
        const bool has_file = node.find("file") != nullptr;
        if (has_file == (node.find("url") != nullptr) &&
            (has_file || (!yaml::has_misspelt(node, "file") && !yaml::has_misspelt(node, "url")))) {
            throw BadInput(node.location, "an image widget needs one of 'file' and 'url'");
        }
        address_.check(node);
        file_ = address_.file ? address_.file : file_;
        picture_ = read_header(file_, page_, node.find(has_file ? "file" : "url"), report);
        fallback_picture_ = read_header(fallback_file_, 1, node.find("fallback"), report);
    }

    void verify_assets(AssetCheck asset_check, yaml::Report& report) override {
        if (picture_ && picture_->open().has_linked_pictures()) {
            report.warn(file_->location,
                        fmt::format("{} links to other pictures, which are left out; embed them "
                                    "when you save it",
                                    quote(file_->typed)));
        }
        if (picture_ && asset_check != AssetCheck::headers) {
            naming(*file_, [&] { picture_->open().verify(); });
        }
        if (fallback_picture_ && asset_check != AssetCheck::headers) {
            naming(*fallback_file_, [&] { fallback_picture_->open().verify(); });
        }
    }

    [[nodiscard]] std::optional<double> natural_height(double width,
                                                       LayoutContext& layout) const override {
        std::optional<PictureFile> picture = own_picture(layout.inputs);
        picture = picture ? picture : fallback_picture_;
        return picture ? width * picture->size.height / picture->size.width : 0;
    }

    void arrange(const Box& box, LayoutContext& layout) const override {
        Container::arrange(box, layout);
        const bool has_picture = own_picture(layout.inputs).has_value();
        for (LayoutItem* const child : layout.children) {
            child->slot.is_on_page = !has_picture;
        }
    }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        if (const std::optional<PictureFile> picture = own_picture(context)) {
            try {
                naming(file_.value_or(Asset{address_.name(), {}, address_.location}),
                       [&] { draw_picture(*picture, recorder, box, context); });
                return;
            } catch (const BadInput& bad) {
                if (!may_fail_) {
                    throw;
                }
                const Problem& problem = bad.problems().front();
                context.note({problem.location, "warning: " + problem.message});
            }
        }
        if (fallback_picture_) {
            naming(*fallback_file_,
                   [&] { draw_picture(*fallback_picture_, recorder, box, context); });
        }
    }

private:
    [[nodiscard]] yaml::Key fallback_key() {
        const yaml::Key file = key("fallback", fallback_file_, asset(), "");
        const yaml::Key widgets = key("fallback", children, elements(), "");
        return {"fallback",
                "path, or list of widgets",
                "What to show while the picture cannot be had. Default: nothing",
                [file, widgets](const yaml::Node& node, yaml::Report& report) {
                    const bool is_list = node.type == yaml::Node::Type::list && !node.is_from_data;
                    (is_list ? widgets : file).read(node, report);
                },
                [this, file, widgets](yaml::Json& json) {
                    (children.empty() ? file : widgets).print(json);
                },
                yaml::either_schema(yaml::text().schema, widgets.schema)};
    }

    // A file that the author names must be there. One that data names only earns a warning.
    [[nodiscard]] std::optional<PictureFile> read_header(const std::optional<Asset>& file, int page,
                                                         const yaml::Node* written,
                                                         yaml::Report& report) {
        const bool is_bound = written != nullptr && has_placeholder(*written);
        const bool is_from_data = is_bound && dynamic_cast<LayoutReport*>(&report) == nullptr;
        may_fail_ = may_fail_ || is_from_data || !address_.url.empty();
        std::optional<PictureFile> picture;
        const auto read = [&] {
            naming(*file, [&] {
                picture = is_from_data ? left_closed(file->path, page)
                                       : held_open(Image(file->path, page));
            });
        };
        if (file) {
            is_from_data ? void(report.attempt(read)) : read();
        }
        return picture;
    }

    [[nodiscard]] std::optional<PictureFile> own_picture(EvalContext& context) const {
        if (address_.url.empty()) {
            return picture_;
        }
        try {
            const TrackedAsset& copy = address_.fetch(context);
            return copy.path.empty() ? std::nullopt : std::optional(left_closed(copy.path, page_));
        } catch (const FileError& error) {
            context.note({address_.location, fmt::format("warning: cannot read {}: {}",
                                                         quote(address_.name()), error.what())});
            return std::nullopt;
        }
    }

    void draw_picture(const PictureFile& picture, DrawRecorder& recorder, const Box& box,
                      DrawContext& context) const {
        if (!picture.is_animated || !context.may_move()) {
            ImageCache& cache = context.services.images;
            cache.keep(cache.draw(picture.identity, picture.open, image_fit_.in(recorder, box),
                                  recorder, context.is_prefetch));
        } else if (!context.is_prefetch) {
            draw_animation(picture, recorder, box, context);
        }
    }

    void draw_animation(const PictureFile& file, DrawRecorder& recorder, const Box& box,
                        DrawContext& context) const {
        auto& state = context.state<AnimationState>();
        std::optional<Animation>& animation = state.animation;
        if (std::exchange(state.identity, file.identity) != file.identity || !animation) {
            animation.emplace(file.open().content());
        }
        context.expect(animation->seek(context.now));
        const auto scale_frame = [&](const Box& crop, Extent target) {
            return animation->picture(crop, target);
        };
        const PlacedImage picture =
            frame_picture(animation->size(), image_fit_.in(recorder, box), scale_frame);
        recorder.stamp(picture.stamp, picture.opaque);
    }

    static void naming(const Asset& file, const std::function<void()>& action) {
        try {
            action();
        } catch (const FileError& error) {
            file.fail(error.what());
        }
    }

    std::optional<Asset> file_;
    MediaAddress address_;
    std::optional<Asset> fallback_file_;
    int page_ = 1;
    ImageFit image_fit_;

    std::optional<PictureFile> picture_;
    std::optional<PictureFile> fallback_picture_;
    bool may_fail_ = false;  // the picture comes from data or a server
};

}  // namespace

extern const WidgetType image_widget = widget_type<ImageWidget>(
    "image",
    "A picture, held in memory at the size at which it is shown. GIF and WebP may be animated.");

}  // namespace vitrine::ui
