#include "base/file.h"
#include "ui/widgets/media_address.h"
#include "ui/widgets/video_sprite.h"

namespace vitrine::ui {
namespace {

class VideoWidget : public MovingWidget {
public:
    yaml::Keys keys() override {
        yaml::Keys image_fit = image_fit_keys(image_fit_);
        std::erase_if(image_fit, [](const yaml::Key& one) { return one.name == "radius"; });
        return yaml::Keys{
                   key("file", clip_.file, asset(), "H.264, HEVC or VP9, in MP4, MKV or WebM"),
               } +
               media_address_keys(
                   address_, true,
                   "An RTSP or HLS stream, which may hold `${env:NAME}` or `${file:PATH}`. Data "
                   "may supply only the address of a file, which is downloaded") +
               yaml::Keys{
                   key("fallback", children, elements(),
                       "The widgets that are shown while the video cannot be played"),
               } +
               sound_keys(sound_) + image_fit;
    }

    // A file that cannot be played leaves the rest of the sign working.
    void check(const yaml::Node& node, yaml::Report& report) override {
        if ((node.find("file") == nullptr) == (node.find("url") == nullptr)) {
            throw BadInput(node.location, "a video needs one of file and url");
        }
        address_.check(node);
        clip_.file = address_.file ? address_.file : clip_.file;
        clip_.url = address_.is_from_data ? "" : address_.url;
        clip_.location = yaml::location_of(node, clip_.file ? "file" : "url");
        clip_.volume = sound_.level();
        failure_.reset();
        try {
            if (clip_.file) {
                clip_.file->require();
            }
            clip_.measure();
        } catch (const BadInput& bad) {
            failure_ = bad.problems().front();
            missing_ = true;
        } catch (const FileError& error) {
            failure_ = clip_.problem(error.what());
        }
        if (failure_) {
            report.warn(failure_->location, failure_->message);
        }
    }

    [[nodiscard]] WidgetTraits traits() const override {
        return {.plays_video = true,
                .video_file = clip_.file ? std::optional(VideoFile{clip_.file->typed, failure_})
                                         : std::nullopt};
    }

    // With `widgets`, it is for the sign to say whether it has anything better to show.
    void verify_assets(AssetCheck asset_check, yaml::Report& /*report*/) override {
        if (failure_ &&
            (asset_check == AssetCheck::all || (asset_check == AssetCheck::headers && missing_))) {
            throw BadInput({*failure_});
        }
        try {
            if (asset_check == AssetCheck::all) {
                clip_.verify();
            }
        } catch (const FileError& error) {
            throw BadInput({clip_.problem(error.what())});
        }
    }

    void emit_sprites(const Box& box, SpriteSink& sink, DrawContext& context) const override {
        const std::optional<Clip> download = downloaded_clip(context);
        const Clip& clip = download ? *download : clip_;
        if (failure_ || (!clip.file && clip.url.empty())) {
            sink.wants_fallback = true;
            return;
        }
        Time start = sink.start;
        if (clip.file && context.may_move()) {
            const Duration origin = sink.start.time_since_epoch();
            start = period_start(context.now - origin, clip.length) + origin;
            context.expect_content_change(start + clip.length);
        }
        emit_video_sprite(clip, start, image_fit_, context.state<VideoClient>(), {.dst = box}, sink,
                          context);
    }

private:
    // GStreamer follows redirects and playlists unchecked, so it never gets an address from data.
    [[nodiscard]] std::optional<Clip> downloaded_clip(DrawContext& context) const {
        if (!address_.is_from_data || address_.url.empty()) {
            return std::nullopt;
        }
        Clip clip = clip_;
        clip.file = {address_.name(), address_.fetch(context, true).path, address_.location};
        try {
            if (!clip.file->path.empty()) {
                clip.measure();
                return clip;
            }
        } catch (const FileError& error) {
            context.note(clip.problem(error.what()));
        }
        return std::nullopt;
    }

    Clip clip_;
    MediaAddress address_;
    Sound sound_;
    ImageFit image_fit_;
    std::optional<Problem> failure_;
    bool missing_ = false;
};

}  // namespace

extern const WidgetType video_widget = widget_type<VideoWidget>(
    "video", "A video file in a loop, or a stream. For several in turn, use a `slideshow`.");

}  // namespace vitrine::ui
