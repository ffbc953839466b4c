#pragma once

#include "ui/style/values.h"

namespace vitrine::ui {

// A video file or a stream that a layout names.
struct Clip {
    std::optional<Asset> file;
    std::string url;  // with its secrets still as references
    FileLocation location;
    double volume = 0;

    // Set by `measure`.
    Duration start{0};  // of its first picture, in the file
    Duration length{0};
    std::string identity;

    // Throws FileError for a file that cannot be played. A file is read once while it stays the
    // same.
    void measure();

    // Decodes the first picture and the last. Throws FileError.
    void verify() const;

    // "cannot play 'clip.mp4': ...". It never names a stream's address.
    [[nodiscard]] Problem problem(std::string_view cause) const;
};

[[nodiscard]] bool has_video_ending(const std::filesystem::path& path);
[[nodiscard]] yaml::ValueType<std::string> stream_address();

struct Sound {
    bool on = false;
    double volume = 1;

    [[nodiscard]] double level() const { return on ? volume : 0; }
};

[[nodiscard]] yaml::Keys sound_keys(Sound& sound);

}  // namespace vitrine::ui
