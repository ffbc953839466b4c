#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/file.h"
#include "ui/widgets/slide_folder.h"
#include "ui/widgets/video_sprite.h"
#include "ui/widgets/web_sprite.h"

namespace vitrine::ui {
namespace {

// What a slideshow keeps from frame to frame.
struct SlideshowState {
    VideoClient client;
    std::vector<Slide> slides;  // only if some depend on data
    Dependencies dependencies;
};

class SlideshowWidget : public MovingWidget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("items", items_, yaml::list_of(slide()),
                       "The pictures and videos, in the order in which they play"),
                   key("folder", folder_, asset(),
                       "A folder whose pictures and videos play after the items, in the order of "
                       "their names. It is watched for changes"),
                   key("subfolders", subfolders_, yaml::boolean(),
                       "Whether the folders inside `folder` play too. Default: only if it has no "
                       "slides of its own"),
                   key("playlist", playlist_, playlist_name(),
                       "The name of a list that the owner fills on the management page. It plays "
                       "after the items and the folder"),
                   key("duration", duration_, duration(std::chrono::milliseconds(100)),
                       "How long each picture or stream is shown. A video file plays to its end"),
                   key("shuffle", shuffle_, yaml::boolean(),
                       "Plays the items in a new order each round"),
                   key("transition", transition_, transition(),
                       "How one item gives way to the next"),
                   key("pan_zoom", zoom_, yaml::number(1, 2),
                       "Zooms slowly in or out by this factor, such as 1.15"),
                   key("fallback", children, elements(),
                       "The widgets that are shown while no item may play, or while a video "
                       "cannot"),
               } +
               sound_keys(sound_) + image_fit_keys(image_fit_);
    }

    void check(const yaml::Node& node, yaml::Report& report) override {
        if (node.find("items") == nullptr && node.find("folder") == nullptr &&
            node.find("playlist") == nullptr) {
            throw BadInput(node.location, "a slideshow needs 'items' or 'folder', or a 'playlist'");
        }
        location_ = yaml::location_of(node, "playlist");
        slides_.clear();
        for (const std::vector<Slide>& list :
             {items_, folder_ ? slides_in(*folder_, subfolders_, report) : std::vector<Slide>()}) {
            for (const Slide& item : list) {
                add_slide(item, sound_.level(), slides_, report);
            }
        }
        if (slides_.size() > max_slides) {
            throw BadInput(node.location, "this slideshow is past the limit of 10,000 items");
        }
        has_video_ = std::any_of(slides_.begin(), slides_.end(),
                                 [](const Slide& item) { return item.clip; });
        depends_on_data_ = !playlist_.empty() ||
                           std::any_of(slides_.begin(), slides_.end(),
                                       [](const Slide& item) { return item.depends_on_data(); });
        for (const Slide& item : items_) {
            has_web_page_ = has_web_page_ || item.web_page;
            takes_input_ = takes_input_ || (item.web_page && item.web_page->interactive == true);
        }
        if (image_fit_.radius.value > 0 && (zoom_ > 1 || has_video_)) {
            report.warn(yaml::location_of(node, "radius"),
                        "radius rounds only pictures that stand still, not videos or pan_zoom");
            image_fit_.radius = zoom_ > 1 ? Length() : image_fit_.radius;
        }
    }

    void verify_assets(AssetCheck asset_check, yaml::Report& report) override {
        if (folder_ && asset_check == AssetCheck::all) {
            folder_->require();
        }
        for (Slide& item : slides_) {
            try {
                if (asset_check == AssetCheck::all && !item.depends_on_data() &&
                    (!item.web_page || item.fallback)) {
                    item.clip ? item.clip->verify()
                              : Image(item.file.path, item.page.value_or(1)).verify();
                }
            } catch (const FileError& error) {
                report.warn(item.file.location, item.skipping(error.what()).message);
                item.is_broken = true;
            }
        }
    }

    // Any row may name a video.
    [[nodiscard]] WidgetTraits traits() const override {
        return {.takes_input = takes_input_,
                .plays_video = has_video_ || depends_on_data_,
                .shows_web_page = has_web_page_,
                .playlist = playlist_};
    }

    void emit_sprites(const Box& box, SpriteSink& sink, DrawContext& context) const override {
        const std::vector<Slide>& slides = current_slides(context);
        const std::vector<PlaylistItem> candidates = candidates_among(slides, context);
        const auto transition_of = [&](size_t index) -> const Transition& {
            return slides[index].transition ? *slides[index].transition : transition_;
        };
        const auto covers = [&](size_t) {
            return image_fit_.fit == Fit::cover || image_fit_.fit == Fit::stretch ||
                   image_fit_.fills_with_blur;
        };
        sink.wants_fallback = candidates.empty();
        for (const VisibleItem& shown :
             play(candidates, shuffle_, box, transition_of, covers, context)) {
            const Slide& item = slides[shown.turn.index];
            if (item.web_page) {
                emit_web_page(item, shown, box, sink, context);
            } else if (item.clip) {
                emit_video(*item.clip, shown, box, sink, context);
            } else if (box.width > 0 && box.height > 0) {
                sink.sprites.push_back(sprite_of(item, shown, box, sink, context));
                context.plays.insert(
                    {"picture", item.file.typed, shown.alone ? Time() : shown.turn.start});
            }
        }
    }

private:
    [[nodiscard]] const std::vector<Slide>& current_slides(DrawContext& context) const {
        if (!depends_on_data_) {
            return slides_;
        }
        auto& state = context.state<SlideshowState>();
        context.refresh(state.dependencies, context.scope(), [&](EvalContext& inner) {
            state.slides = slides_from_data(slides_, sound_.level(), inner);
            if (!playlist_.empty()) {
                add_uploads(state.slides, inner);
            }
        });
        return state.slides;
    }

    void add_uploads(std::vector<Slide>& slides, EvalContext& context) const {
        const OwnerPlaylists& playlists = context.overrides().playlists;
        const auto found = playlists.find(playlist_);
        if (found == playlists.end()) {
            return;
        }
        for (const Slide& upload : *found->second) {
            Slide& item = slides.emplace_back(upload);
            item.scope = context.scope();
            item.file.location = location_;
            if (item.clip) {
                item.clip->location = location_;
                item.clip->volume = sound_.level();
            }
        }
    }

    [[nodiscard]] std::vector<PlaylistItem> candidates_among(const std::vector<Slide>& slides,
                                                             DrawContext& context) const {
        const std::map<std::string, std::string>& broken = context.services.broken_slides;
        std::vector<PlaylistItem> candidates;
        for (size_t index = 0; index < slides.size(); ++index) {
            const Slide& item = slides[index];
            const auto fault = broken.empty() ? broken.end() : broken.find(item.key());
            if (fault != broken.end()) {
                context.note(item.skipping(fault->second));
            }
            if (item.is_broken || fault != broken.end()) {
                continue;
            }
            EvalContext condition = context.nested(depends_on_data_ ? item.scope : context.scope());
            if (item.when.holds(condition)) {
                candidates.push_back({index, item.duration.value_or(duration_), item.priority});
            }
            context.absorb(condition);
        }
        return candidates;
    }

    // A video with a longer turn loops. One that is leaving holds the picture that it ended on.
    void emit_video(const Clip& clip, const VisibleItem& shown, const Box& box, SpriteSink& sink,
                    DrawContext& context) const {
        Time start = shown.turn.start;
        if (clip.file && context.may_move()) {
            start += (std::min(context.now, shown.turn.end - Duration(1)) - start) / clip.length *
                     clip.length;
            context.expect_content_change(std::min(start + clip.length, shown.turn.end));
        }
        emit_video_sprite(clip, start, image_fit_, context.state<SlideshowState>().client,
                          {.suffix = fmt::format(":{}", shown.turn.index + 1),
                           .dst = box,
                           .effect = shown.effect},
                          sink, context);
    }

    void emit_web_page(const Slide& item, const VisibleItem& shown, const Box& box,
                       SpriteSink& sink, DrawContext& context) const {
        const Sprite sprite{.suffix = fmt::format(":{}:web", shown.turn.index + 1),
                            .dst = box,
                            .effect = shown.effect};
        if (emit_web_sprite(*item.web_page, shown.alone ? Time() : shown.turn.start, sprite, sink,
                            context)) {
            return;
        }
        if (item.fallback) {
            sink.sprites.push_back(sprite_of(item, shown, box, sink, context));
        } else {
            sink.wants_fallback = true;
        }
    }

    [[nodiscard]] Sprite sprite_of(const Slide& item, const VisibleItem& shown, const Box& box,
                                   const SpriteSink& sink, DrawContext& context) const {
        const size_t index = shown.turn.index;
        const double zoom = context.may_move() ? zoom_ : 1;
        const Box all{0, 0, box.width * zoom, box.height * zoom};
        Sprite sprite{
            .suffix = fmt::format(":{}", index + 1),
            .all = all,
            .src = all,
            .dst = box,
            .effect = shown.effect,
            .draw = [this, &item, all](
                        DrawRecorder& recorder,
                        DrawContext& drawing) { draw_slide(item, recorder, all, drawing); },
            .version = std::hash<std::string>()(item.key()),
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

    void draw_slide(const Slide& item, DrawRecorder& recorder, const Box& box,
                    DrawContext& context) const {
        const int page = item.page.value_or(1);
        try {
            const std::string identity =
                fmt::format("{}#{}", file_identity(open_regular_file(item.file.path)), page);
            context.services.images.draw(
                identity, [path = item.file.path, page] { return Image(path, page); },
                image_fit_.in(recorder, box), recorder, context.is_prefetch);
        } catch (const FileError& error) {
            if (!context.is_prefetch) {
                context.services.broken_slides.emplace(item.key(), error.what());
            }
        }
    }

    std::vector<Slide> items_;
    std::optional<Asset> folder_;
    std::optional<bool> subfolders_;
    std::string playlist_;
    Duration duration_ = std::chrono::seconds(8);
    bool shuffle_ = false;
    Transition transition_;
    double zoom_ = 1;
    ImageFit image_fit_;
    Sound sound_;

    std::vector<Slide> slides_;
    FileLocation location_;  // of `playlist`
    bool has_video_ = false;
    bool has_web_page_ = false;
    bool takes_input_ = false;
    bool depends_on_data_ = false;
};

}  // namespace

extern const WidgetType slideshow_widget = widget_type<SlideshowWidget>(
    "slideshow", "Pictures and videos in turn, from a list, a folder or the owner's uploads.");

}  // namespace vitrine::ui
