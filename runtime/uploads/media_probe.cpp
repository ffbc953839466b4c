#include "runtime/uploads/media_probe.h"

#include <fmt/core.h>

#include <cmath>

#include "base/file.h"
#include "base/png_writer.h"
#include "base/strings.h"
#include "ui/image/image.h"
#include "ui/video/clip.h"
#include "ui/video/frame_sampling.h"
#include "ui/video/playback.h"
#include "ui/widgets/slide_files.h"

namespace vitrine::runtime {
namespace {

Extent thumbnail_size(Extent size) {
    constexpr double longest_side = 240;
    const double scale = longest_side / std::max(size.width, size.height);
    const auto scaled = [&](int side) {
        return std::max(static_cast<int>(std::lround(side * scale)), 1);
    };
    return {scaled(size.width), scaled(size.height)};
}

std::string png_of(const Bitmap& bitmap) {
    return encode_png(bitmap.pixels, bitmap.size.width);
}

ProbedMedia probe_picture(const std::filesystem::path& path, ui::FileType type) {
    const ui::Image image(path);
    if (image.page_count() > most_uploaded_pages) {
        throw FileError(fmt::format("it has {} pages, and the limit is {}", image.page_count(),
                                    most_uploaded_pages));
    }
    return {{type == ui::FileType::pdf ? "pdf" : "picture", image.page_count()},
            png_of(image.decode(to_box(whole(image.size())), thumbnail_size(image.size())))};
}

// Many videos fade in from black, so the thumbnail is from a little later.
ProbedMedia probe_video(const std::filesystem::path& path) {
    ui::Clip clip{.file = ui::Asset{.path = path}};
    clip.measure();
    clip.verify();

    const Duration position = std::min<Duration>(clip.length / 3, std::chrono::seconds(1));
    ui::VideoPlayback playback({.location = path, .start = clip.start, .from = position});
    const std::optional<ui::TimedFrame> frame = playback.at(position, true).timed_frame;
    if (!frame) {
        throw FileError("it has no picture");
    }
    const Extent size = displayed_size(*frame);
    return {{"video", 1, clip.start, clip.length},
            png_of(sample_frame(*frame, to_box(whole(size)), thumbnail_size(size)))};
}

}  // namespace

ProbedMedia probe_media(const std::filesystem::path& path, const std::string& name) {
    try {
        if (is_empty(path)) {
            throw FileError("the file is empty");
        }
        const ui::FileType type = ui::slide_type(path);
        if (type == ui::FileType::video ||
            (type == ui::FileType::unknown && ui::has_video_ending(name))) {
            return probe_video(path);
        }
        if (type == ui::FileType::unknown) {
            throw FileError(ui::cure_for(name).value_or("it is not a picture, a PDF or a video"));
        }
        return probe_picture(path, type);
    } catch (const FileError& error) {
        throw BadInput({}, fmt::format("{} cannot be played: {}", quote(name), error.what()));
    }
}

}  // namespace vitrine::runtime
