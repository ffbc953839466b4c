#pragma once

#include <deque>
#include <future>
#include <thread>

#include "base/file_watcher.h"
#include "runtime/sources/picture_job.h"

namespace vitrine::runtime {

// Watches the files that data names, and keeps the pictures at addresses current. Scenes ask for
// both as they draw, and an asset is in use for as long as one of them holds it.
class AssetStore : public ui::AssetTracker, NonCopyable {
public:
    explicit AssetStore(const std::filesystem::path& cache, PictureCacheLimits limits = {});
    ~AssetStore() override { cancelled_ = true; }

    // The layout decides which hosts data may name, so what has failed is tried again.
    void set_layout(std::shared_ptr<const ui::Layout> layout);

    [[nodiscard]] std::shared_ptr<const ui::TrackedAsset> track(
        const ui::AssetRequest& request) override;

    // Starts the downloads that are due, and returns when to be called again. Call it after the
    // scenes have drawn.
    [[nodiscard]] Time step(Time now, const std::shared_ptr<const ui::SourceSnapshot>& data);

    // When `fd` is readable, `take_news` takes in the changed files and the finished downloads. It
    // is -1 until the first asset is asked for.
    [[nodiscard]] int fd() const { return events_ ? events_->poll_set.fd() : -1; }
    void take_news();

    // For commands that do not run on: waits for one attempt at each picture that is in use.
    void download_now(Time now, const std::shared_ptr<const ui::SourceSnapshot>& data);

    // It is raised whenever an asset changes.
    [[nodiscard]] uint64_t revision() const { return revision_; }

private:
    struct Events {
        EventFd finished;
        FileWatcher watcher;
        PollSet poll_set;
    };

    struct WatchedFile {
        std::shared_ptr<ui::TrackedAsset> asset = std::make_shared<ui::TrackedAsset>();
        std::string identity;
    };

    struct Picture {
        std::shared_ptr<ui::TrackedAsset> asset = std::make_shared<ui::TrackedAsset>();
        ui::AssetRequest request;
        bool is_of_old_layout = false;  // The next request then replaces this one.
        std::optional<CachedPicture> copy;
        std::optional<Time> last_try;
        Duration pause{0};
        int failures = 0;
        std::future<PictureJob::Result> running;
        std::jthread worker;

        [[nodiscard]] Time due(Time now) const;
    };

    void watch_files();
    void compare_files(bool all);  // or else those that the watcher has seen saved
    void start(const std::string& name, Time now,
               const std::shared_ptr<const ui::SourceSnapshot>& data);
    void take(Picture& picture, PictureJob::Result result);

    std::shared_ptr<PictureCache> cache_;
    std::shared_ptr<const ui::Layout> layout_;
    std::atomic<bool> cancelled_ = false;
    std::optional<Events> events_;
    std::map<std::filesystem::path, WatchedFile> files_;
    std::map<std::string, Picture> pictures_;  // by their names in the cache
    std::deque<std::string> new_pictures_;     // in the order in which they were asked for
    size_t running_count_ = 0;
    bool has_new_files_ = false;
    uint64_t revision_ = 0;
    Time last_step_ = Time::min();
    Time next_step_ = never;
};

}  // namespace vitrine::runtime
