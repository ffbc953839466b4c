#include "base/file_watcher.h"

#include <sys/inotify.h>

#include <array>
#include <cstring>

namespace vitrine {
namespace {

// An editor's save is several steps: rename the old file, write the new, set its mode.
constexpr std::chrono::milliseconds settling_time{30};

// Writing counts only when the file is closed. Being renamed over shows as a change of link count.
constexpr uint32_t on_replacement = IN_MOVE_SELF | IN_DELETE_SELF;
constexpr uint32_t on_save = on_replacement | IN_CLOSE_WRITE | IN_ATTRIB;
constexpr uint32_t on_new_entry = on_replacement | IN_CLOSE_WRITE | IN_MOVED_TO | IN_CREATE;

}  // namespace

FileWatcher::FileWatcher()
    : inotify_(checked_fd(inotify_init1(IN_CLOEXEC | IN_NONBLOCK), "inotify_init1")) {
    poll_set_.add(inotify_.get());
    poll_set_.add(settled_.fd());
}

void FileWatcher::watch(std::vector<std::filesystem::path> paths) {
    paths_ = std::move(paths);
    renew();
}

bool FileWatcher::take_change() {
    bool changed = false;
    std::array<char, 4096> bytes{};
    for (ssize_t size = 0; (size = read(inotify_.get(), bytes.data(), bytes.size())) > 0;) {
        inotify_event event{};
        for (ssize_t at = 0; at < size; at += static_cast<ssize_t>(sizeof event + event.len)) {
            std::memcpy(&event, &bytes.at(at), sizeof event);

            // A file that has just been created is still empty, and will be closed.
            const bool opened = event.mask == IN_CREATE;
            if (event.mask != IN_IGNORED && !opened) {
                changed = true;
                const auto watch = watches_.find(event.wd);
                const auto& touched = watch != watches_.end() ? watch->second.watched : paths_;
                changing_.insert(touched.begin(), touched.end());
            }
        }
    }
    if (changed && !std::exchange(settling_, true)) {
        settled_.set((monotonic_now() + settling_time).time_since_epoch());
    }
    if (!settling_ || !drain(settled_.fd())) {
        return false;
    }
    settling_ = false;
    changed_ = std::exchange(changing_, {});
    renew();
    return true;
}

// A watch follows a file and not its name, so after a change the names are looked up again.
void FileWatcher::renew() {
    const std::map<int, Watch> old = std::exchange(watches_, {});
    std::error_code ignored;
    constexpr size_t most_dangling_links = 40;
    std::vector<std::filesystem::path> paths = paths_;
    std::vector<std::filesystem::path> origins = paths_;  // the watched path behind each
    for (size_t index = 0; index < paths.size(); ++index) {
        const std::filesystem::path path = paths[index];
        const std::filesystem::path origin = origins[index];
        std::filesystem::path step;
        for (const std::filesystem::path& name : std::filesystem::absolute(path, ignored)) {
            if (!std::filesystem::exists(step / name, ignored)) {
                // A link that leads nowhere comes alive when its target is made.
                if (std::filesystem::is_symlink(step / name, ignored) &&
                    paths.size() < paths_.size() + most_dangling_links) {
                    paths.push_back(step / std::filesystem::read_symlink(step / name, ignored));
                    origins.push_back(origin);
                }
                add(step, on_new_entry, origin);
                step.clear();
                break;
            }
            step /= name;
            add(step,
                std::filesystem::is_symlink(step, ignored) ? on_save | IN_DONT_FOLLOW
                                                           : on_replacement,
                origin);
        }
        add(step,
            std::filesystem::is_directory(step, ignored) ? on_new_entry | IN_DELETE | IN_MOVED_FROM
                                                         : on_save,
            origin);
    }

    // Events are dropped only now, so that none that is still wanted is ever off.
    for (const auto& [id, watch] : old) {
        if (const auto kept = watches_.find(id); kept == watches_.end()) {
            inotify_rm_watch(inotify_.get(), id);
        } else if ((watch.events & ~kept->second.events) != 0) {
            inotify_add_watch(inotify_.get(), kept->second.path.c_str(), kept->second.events);
        }
    }
}

void FileWatcher::add(const std::filesystem::path& path, uint32_t events,
                      const std::filesystem::path& watched) {
    const int watch = inotify_add_watch(inotify_.get(), path.c_str(), events | IN_MASK_ADD);
    if (watch < 0 && errno == EACCES && (events & IN_CLOSE_WRITE) != 0 && path.has_filename()) {
        // What we may not read cannot be watched, but its folder hears when that changes.
        add(path.parent_path(), on_new_entry | IN_ATTRIB, watched);
    } else if (watch >= 0) {
        Watch& entry = watches_.try_emplace(watch, Watch{path}).first->second;
        entry.events |= events;
        entry.watched.push_back(watched);
    }
}

}  // namespace vitrine
