#include "runtime/doctor/video_check.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/file.h"
#include "base/strings.h"
#include "ui/video/playback.h"

namespace vitrine::runtime {

Finding check_video() {
    std::vector<ui::CodecSupport> codecs;
    try {
        codecs = ui::video_module().list_codecs();
    } catch (const FileError&) {
        return {.subject = "video", .detail = "the module for video is not installed"};
    }

    std::vector<std::string> entries;
    entries.reserve(codecs.size());
    for (const auto& [codec, decoder] : codecs) {
        entries.push_back(decoder.name.empty()
                              ? fmt::format("{}: none", codec)
                              : fmt::format("{}: {} ({})", codec, decoder.name,
                                            decoder.is_hardware ? "hardware" : "software"));
    }
    Finding finding{.subject = "video", .detail = join(entries, ", ")};
    if (codecs.front().decoder.name.empty()) {
        finding.verdict = Finding::Verdict::warning;
        finding.remedy = "Most videos are H.264. Install gstreamer1.0-libav to play them.";
    }
    return finding;
}

}  // namespace vitrine::runtime
