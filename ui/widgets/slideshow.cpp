#include <fmt/core.h>
#include <glib.h>

#include <algorithm>
#include <set>

#include "base/file.h"
#include "base/strings.h"
#include "ui/widgets/slide_files.h"
#include "ui/widgets/video_sprite.h"

namespace vitrine::ui {
namespace {

constexpr size_t most_slides = 10'000;

struct Slide {
    Asset file;
    std::optional<int> page;
    std::optional<Duration> duration;
    int priority = 0;
    When when;
    std::optional<Transition> transition;
    std::string url;
    std::optional<Clip> clip;  // once it is known to be a video
};

yaml::Keys slide_keys(Slide& slide) {
    return {
        key("file", slide.file, asset(), "A picture or a video"),
        key("url", slide.url, stream_address(), "A stream, in place of that"),
        key("page", slide.page, yaml::integer(1, 100'000), "Of a PDF. Default: each in turn"),
        key("duration", slide.duration, duration(std::chrono::milliseconds(100)),
            "Default: a video's length, or else the slideshow's"),
        key("priority", slide.priority, yaml::integer(-1000, 1000),
            "Only the highest among those that may play do"),
        key("when", slide.when, when(), "Lets it play only then"),
        key("transition", slide.transition, transition(), "Into this item"),
    };
}

// A bare path is an item too.
yaml::ValueType<Slide> slide() {
    yaml::ValueType<Slide> kind =
        yaml::record("paths, or { file, url, page, duration, priority, when, transition }",
                     "an item", slide_keys);
    kind.read = [read_map = kind.read](const yaml::Node& node, yaml::Report& report) {
        if (node.type != yaml::Node::Type::map) {
            return Slide{asset().read(node, report)};
        }
        Slide item = read_map(node, report);
        if ((node.find("file") == nullptr) == (node.find("url") == nullptr)) {
            throw BadInput(node.location, "an item needs one of file and url");
        }
        item.file.location = item.file.path.empty() ? node.location : item.file.location;
        return item;
    };
    kind.schema = yaml::either_schema(yaml::text().schema, kind.schema);
    return kind;
}

std::string ending_of(const std::filesystem::path& path) {
    return lowercase(path.extension().string());
}

// "2.jpg" comes before "10.jpg".
std::vector<Slide> slides_in(const Asset& folder, yaml::Report& report) {
    std::vector<Slide> slides;
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(folder.path, error)) {
        const std::string name = entry.path().filename();
        if (is_slide(name) && slides.size() <= most_slides) {
            slides.push_back({{folder.typed + '/' + name, entry.path(), folder.location}});
        }
    }
    if (error) {
        folder.fail(error.message());
    }
    if (slides.empty()) {
        report.warn(folder.location,
                    fmt::format("there are no pictures in {}", quote(folder.typed)));
    }
    std::sort(slides.begin(), slides.end(), [](const Slide& a, const Slide& b) {
        return strverscmp(a.file.typed.c_str(), b.file.typed.c_str()) < 0;
    });
    return slides;
}

Problem skipping(const Slide& slide, std::string_view cause) {
    return {slide.file.location, fmt::format("skipping {}: {}", quote(slide.file.typed), cause)};
}

class SlideshowWidget : public Widget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("items", items_, yaml::list_of(slide()), "In order"),
                   key("folder", folder_, asset(),
                       "Its pictures and videos follow the items, by name. It is watched"),
                   key("duration", duration_, duration(std::chrono::milliseconds(100)),
                       "Of each picture or stream. A video file plays to its end"),
                   key("shuffle", shuffle_, yaml::boolean(),
                       "Plays them in a new order each round"),
                   key("transition", transition_, transition(), "Between them"),
                   key("pan_zoom", zoom_, yaml::number(1, 2),
                       "Zooms slowly in or out by this factor, such as 1.15"),
                   key("fallback", fallback_, elements(),
                       "Shown while no item may play, or a video cannot"),
               } +
               sound_keys(sound_) + image_fit_keys(image_fit_);
    }

    void check(const yaml::Node& node, yaml::Report& report) override {
        if (node.find("items") == nullptr && node.find("folder") == nullptr) {
            throw BadInput(node.location, "a slideshow needs 'items' or 'folder'");
        }
        for (const std::vector<Slide>& list :
             {items_, folder_ ? slides_in(*folder_, report) : std::vector<Slide>()}) {
            for (const Slide& item : list) {
                add_slide(item, report);
            }
        }
        if (slides_.size() > most_slides) {
            throw BadInput(node.location, "this slideshow is past the limit of 10,000 items");
        }
        if (image_fit_.radius.value > 0 && (zoom_ > 1 || plays_video())) {
            report.warn(yaml::location_of(node, "radius"),
                        "radius rounds only pictures that stand still, not videos or pan_zoom");
            image_fit_.radius = zoom_ > 1 ? Length() : image_fit_.radius;
        }
        broken_.resize(slides_.size());
    }

    void verify(AssetCheck asset_check, yaml::Report& report) const override {
        for (size_t index = 0; asset_check == AssetCheck::all && index < broken_.size(); ++index) {
            try {
                const Slide& item = slides_[index];
                item.clip ? item.clip->verify()
                          : Image(item.file.path, item.page.value_or(1)).verify();
            } catch (const FileError& error) {
                report.warn(slides_[index].file.location,
                            skipping(slides_[index], error.what()).message);
                broken_[index] = true;
            }
        }
    }

    void arrange(const Box& box, yaml::Report& report) override {
        for (Element& element : fallback_) {
            element.lay_out_within(box, report);
        }
    }

    [[nodiscard]] std::span<const Element> fallback() const override { return fallback_; }
    [[nodiscard]] bool moves() const override { return true; }

    [[nodiscard]] bool plays_video() const override {
        return std::any_of(slides_.begin(), slides_.end(),
                           [](const Slide& item) { return item.clip; });
    }

    void emit_sprites(const Box& box, SpriteSink& sink, DrawContext& context) const override {
        std::vector<PlaylistItem> candidates;
        for (size_t index = 0; index < slides_.size(); ++index) {
            const Slide& item = slides_[index];
            if (!broken_[index] && item.when.holds(context)) {
                candidates.push_back({index, item.duration.value_or(duration_), item.priority});
            }
        }
        const auto transition_of = [&](size_t index) -> const Transition& {
            return slides_[index].transition ? *slides_[index].transition : transition_;
        };
        const auto covers = [&](size_t) {
            return image_fit_.fit == Fit::cover || image_fit_.fit == Fit::stretch;
        };
        sink.wants_fallback = candidates.empty();
        for (const VisibleItem& shown :
             play(candidates, shuffle_, box, transition_of, covers, context)) {
            if (slides_[shown.turn.index].clip) {
                cast_video(shown, box, sink, context);
            } else if (box.width > 0 && box.height > 0) {
                sink.sprites.push_back(sprite_of(shown, box, sink, context));
                context.plays.insert({"picture", slides_[shown.turn.index].file.typed,
                                      shown.alone ? Time() : shown.turn.start});
            }
        }
    }

private:
    // Files are not read until their turn nears, except for a PDF's pages and a video's length.
    void add_slide(Slide item, yaml::Report& report) {
        try {
            if (!item.url.empty() || has_video_ending(item.file.path)) {
                add_video(std::move(item));
                return;
            }
            std::ignore = open_regular_file(item.file.path);
            const bool all_pages = !item.page && ending_of(item.file.path) == ".pdf";
            const int count = all_pages ? Image(item.file.path).page_count() : 1;
            for (int page = 1; page <= count && slides_.size() <= most_slides; ++page) {
                item.page = all_pages ? page : item.page;
                slides_.push_back(item);
            }
        } catch (const FileError& error) {
            report.warn(item.file.location, skipping(item, error.what()).message);
        }
    }

    void add_video(Slide&& item) {
        item.clip = {item.url.empty() ? std::optional(item.file) : std::nullopt, item.url,
                     item.file.location, sound_.level()};
        item.clip->measure();
        item.duration = item.duration || !item.url.empty() ? item.duration : item.clip->length;
        slides_.push_back(std::move(item));
    }

    // A video with a longer turn loops. One that is leaving holds the picture that it ended on.
    void cast_video(const VisibleItem& shown, const Box& box, SpriteSink& sink,
                    DrawContext& context) const {
        const Clip& clip = *slides_[shown.turn.index].clip;
        Time start = shown.turn.start;
        if (clip.file && context.may_move()) {
            start += (std::min(context.now, shown.turn.end - Duration(1)) - start) / clip.length *
                     clip.length;
            context.expect_content_change(std::min(start + clip.length, shown.turn.end));
        }
        emit_video_sprite(clip, start, *this, image_fit_,
                          {.suffix = fmt::format(":{}", shown.turn.index + 1),
                           .dst = box,
                           .effect = shown.effect},
                          sink, context);
    }

    [[nodiscard]] Sprite sprite_of(const VisibleItem& shown, const Box& box, const SpriteSink& sink,
                                   DrawContext& context) const {
        const size_t index = shown.turn.index;
        const double zoom = context.may_move() ? zoom_ : 1;
        const Box all{0, 0, box.width * zoom, box.height * zoom};
        Sprite sprite{
            .suffix = fmt::format(":{}", index + 1),
            .all = all,
            .src = all,
            .dst = box,
            .effect = shown.effect,
            .draw = [this, index, all](
                        DrawRecorder& recorder,
                        DrawContext& when) { draw_slide(index, recorder, all, when); },
        };
        if (zoom > 1) {
            // Slides take turns to zoom in and out, each at another corner. A lone one goes to and
            // fro.
            const Box close{(all.width - box.width) * static_cast<double>(index / 2 % 2),
                            (all.height - box.height) * static_cast<double>((index + 1) / 2 % 2),
                            box.width, box.height};
            const int64_t turns =
                shown.turn.start.time_since_epoch() / (shown.turn.end - shown.turn.start);
            const bool inward = (shown.alone ? turns : static_cast<int64_t>(index)) % 2 == 0;
            const double share = shown.turn.progress_at(
                context.now, shown.alone ? Duration(0) : transition_.duration);
            sprite.src = mix(all, close, inward ? share : 1 - share);
            sprite.density = sink.to_screen.scale_y;
            context.expect_every_frame();
        }
        return sprite;
    }

    void draw_slide(size_t index, DrawRecorder& recorder, const Box& box,
                    DrawContext& context) const {
        const Slide& item = slides_[index];
        const int page = item.page.value_or(1);
        try {
            const std::string identity =
                fmt::format("{}#{}", file_identity(open_regular_file(item.file.path)), page);
            context.services.images.draw(
                identity, [path = item.file.path, page] { return Image(path, page); },
                image_fit_.in(recorder, box), recorder, context.is_prefetch);
        } catch (const FileError& error) {
            if (!context.is_prefetch) {
                broken_[index] = true;
                context.note(skipping(item, error.what()));
                context.services.broken_slides.insert(
                    fmt::format("{}#{}", item.file.path.string(), page));
            }
        }
    }

    std::vector<Slide> items_;
    std::optional<Asset> folder_;
    Duration duration_ = std::chrono::seconds(8);
    bool shuffle_ = false;
    Transition transition_;
    double zoom_ = 1;
    ImageFit image_fit_;
    Sound sound_;
    std::vector<Element> fallback_;

    std::vector<Slide> slides_;
    mutable std::vector<bool> broken_;  // until the layout is read again, as mending a file has it
};

}  // namespace

extern const WidgetType slideshow_widget{"slideshow",
                                         "Pictures and videos in turn, from a list or a folder.",
                                         make_widget<SlideshowWidget>};

}  // namespace vitrine::ui
