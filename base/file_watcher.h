#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <vector>

#include "base/timer_fd.h"

namespace vitrine {

// Tells when some files or folders have been saved, however that is done: in place, by a rename
// over them, or by changing a link or a folder on their path. Their neighbours do not wake it.
class FileWatcher {
public:
    FileWatcher();

    void watch(std::vector<std::filesystem::path> paths);

    [[nodiscard]] int fd() const { return poll_set_.fd(); }

    // Returns true once a burst of changes has settled. Call it when `fd` is readable.
    [[nodiscard]] bool take_change();

    // Whether that burst touched this one of the watched paths. Another may be half written.
    [[nodiscard]] bool has_changed(const std::filesystem::path& path) const {
        return changed_.contains(path);
    }

private:
    struct Watch {
        std::filesystem::path path;
        uint32_t events = 0;
        std::vector<std::filesystem::path> watched;  // the paths that lead through this one
    };

    void renew();
    void add(const std::filesystem::path& path, uint32_t events,
             const std::filesystem::path& watched);

    std::vector<std::filesystem::path> paths_;
    UniqueFd inotify_;
    std::map<int, Watch> watches_;  // by inotify's number
    std::set<std::filesystem::path> changing_;
    std::set<std::filesystem::path> changed_;
    TimerFd settled_;
    bool settling_ = false;
    PollSet poll_set_;
};

}  // namespace vitrine
