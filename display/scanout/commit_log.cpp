#include "display/scanout/commit_log.h"

#include <fcntl.h>
#include <fmt/core.h>

#include "base/file.h"
#include "base/log.h"
#include "base/problem.h"
#include "base/strings.h"

namespace vitrine::scanout {
namespace {

// Returns the four letters of a DRM format, such as "XR24".
std::string fourcc_of(uint32_t format) {
    std::string letters;
    for (const int shift : {0, 8, 16, 24}) {
        letters += static_cast<char>(format >> shift & 0xff);
    }
    return letters;
}

std::string plane_as_json(const PlaneState& state) {
    std::vector<std::string> damage;
    for (const Rect& rect : state.damage.rects()) {
        damage.push_back(to_string(rect));
    }
    return fmt::format(R"({{"index": {}, "src": {}, "dst": {}, "damage": [{}], "persistent": {}, )"
                       R"("format": "{}", "modifier": "{:#x}", "alpha": {:.4f}}})",
                       state.plane, to_string(state.placement.src), to_string(state.placement.dst),
                       join(damage, ", "), state.persistent,
                       fourcc_of(state.buffer->layout().format), state.buffer->layout().modifier,
                       state.placement.alpha);
}

}  // namespace

CommitLog::CommitLog(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    file_ = UniqueFd(
        open((folder / "commits.jsonl").c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
    if (!file_) {
        throw BadInput({}, fmt::format("cannot capture to {}: {}", quote(folder.string()),
                                       error ? error.message() : errno_text(errno)));
    }
}

// Connector names are letters, digits and hyphens, so they need no escaping.
void CommitLog::record(const Frame& frame, const std::string& connector_name) {
    std::vector<std::string> planes;
    planes.reserve(frame.planes.size());
    for (const PlaneState& state : frame.planes) {
        planes.push_back(plane_as_json(state));
    }
    const std::chrono::duration<double> time = monotonic_now() - start_;
    const std::chrono::duration<double> unix_time =
        std::chrono::system_clock::now().time_since_epoch();
    const std::string line = fmt::format(
        R"({{"time": {:.6f}, "unix_time": {:.6f}, "connector": "{}", "powered": {}, "planes": [{}]}})"
        "\n",
        time.count(), unix_time.count(), connector_name, frame.powered, join(planes, ", "));

    if (file_ && write(file_.get(), line.data(), line.size()) != std::ssize(line)) {
        log("commits.jsonl ends here: the disk may be full");
        file_ = {};
    }
}

}  // namespace vitrine::scanout
