#include "ui/video/clip.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/file.h"
#include "base/strings.h"
#include "ui/video/playback.h"

namespace vitrine::ui {

void Clip::measure() {
    constexpr size_t most_remembered = 20'000;
    thread_local std::map<std::string, MediaTimeRange> known;
    if (!file) {
        identity = url;
        return;
    }
    identity = file_identity(open_regular_file(file->path));
    if (known.size() > most_remembered) {
        known.clear();
    }
    try {
        if (!known.contains(identity)) {
            known.emplace(identity, video_module().measure(file->path));
        }
    } catch (const std::runtime_error& error) {
        throw FileError(error.what());
    }
    start = known[identity].start;
    length = known[identity].length;
    if (length < std::chrono::milliseconds(100)) {
        throw FileError("it is shorter than 0.1 s; show a picture in its place");
    }
}

void Clip::verify() const {
    if (!file) {
        return;
    }
    for (const Duration position : {Duration(0), length - std::chrono::milliseconds(10)}) {
        VideoPlayback playback({.location = file->path, .start = start, .from = position});
        if (const std::string failure = playback.at(position, true).failure; !failure.empty()) {
            throw FileError(failure);
        }
    }
}

Problem Clip::problem(std::string_view cause) const {
    return {location,
            fmt::format("cannot play {}: {}", file ? quote(file->typed) : "the stream", cause)};
}

bool has_video_ending(const std::filesystem::path& path) {
    static const std::set<std::string> endings{".mp4", ".m4v", ".mov", ".mkv", ".webm"};
    return endings.contains(lowercase(path.extension().string()));
}

yaml::ValueType<std::string> stream_address() {
    yaml::ValueType<std::string> kind = yaml::text();
    kind.name = "address";
    kind.is_fixed = true;  // data could otherwise name secrets, and choose the host that gets them
    kind.read = [](const yaml::Node& node, yaml::Report& report) {
        std::string text(trim(fixed_text().read(node, report)));
        for (const char* start : {"rtsp://", "rtsps://", "http://", "https://", "${"}) {
            if (lowercase(text).starts_with(start)) {
                return text;
            }
        }
        throw BadInput(
            node.location,
            "expected an address that starts with rtsp://, rtsps://, http:// or https://");
    };
    return kind;
}

yaml::Keys sound_keys(Sound& sound) {
    return {
        key("sound", sound.on, yaml::boolean(), "Plays a video's sound"),
        key("volume", sound.volume, yaml::number(0, 1), "How loud the sound is"),
    };
}

}  // namespace vitrine::ui
