#pragma once

#include <future>
#include <thread>

#include "base/file_watcher.h"
#include "runtime/sources/fetch_job.h"
#include "ui/model/layout.h"

namespace vitrine::runtime {

// Keeps the data of a layout's sources current, and the last good copy of each through any failure.
class SourceStore : NonCopyable {
public:
    // `replacements` is the folder of the files that the owner has uploaded in the place of those
    // that a layout offers. It may be empty.
    explicit SourceStore(std::filesystem::path cache, std::filesystem::path replacements = {});
    ~SourceStore();

    // Reads new files and cached copies at once, so that the first frame has them.
    void set_layout(const ui::Layout& layout, Time now);

    // Starts the work that is due on other threads, and takes in what they have finished. Returns
    // when to be called again; so does `fd` becoming readable.
    [[nodiscard]] Time step(Time now);

    // The same, for when `fd` is known not to be readable.
    [[nodiscard]] Time follow_time(Time now);
    [[nodiscard]] int fd() const { return poll_set_.fd(); }

    // A message for the sources that have this topic. The next step starts reading it.
    void deliver(const std::string& topic, const std::string& message);

    // For commands that do not run on: waits for every server.
    void download_now(Time now);

    // Another object whenever anything in it has changed.
    [[nodiscard]] const std::shared_ptr<const ui::SourceSnapshot>& data() const { return data_; }

    // Each is given once, until its source has recovered.
    [[nodiscard]] std::vector<Problem> take_errors() { return std::exchange(errors_, {}); }
    [[nodiscard]] std::vector<Problem> take_warnings() { return std::exchange(warnings_, {}); }

    // Why sources are failing or stale now, and what is odd about the rows that they have.
    [[nodiscard]] std::vector<Problem> current_errors() const;
    [[nodiscard]] std::vector<Problem> current_warnings() const;

private:
    struct Entry {
        FetchJob job;  // its `before` is the last good result
        std::future<FetchJob::Result> running;
        std::shared_ptr<std::atomic<bool>> cancelled = std::make_shared<std::atomic<bool>>();
        bool wanted = true;
        bool changed = false;         // its file, or its topic's message
        std::vector<Problem> errors;  // of the last attempt
        std::optional<Problem> staleness;
        Duration pause{0};
        Time last_try = Time::min();
        std::chrono::local_days read_on;
        int failures = 0;
        std::jthread worker;

        [[nodiscard]] Time next_download() const;
    };

    void add_sources(const ui::Layout& layout, Time now);
    void find_replacements(const ui::Layout& layout);
    void run_here(Entry& entry, FetchJob::Origin origin, Time now);
    void start(Entry& entry, FetchJob::Origin origin, Time now);
    void take(Entry& entry, FetchJob::Result result);
    [[nodiscard]] Time step(Entry& entry, Time now);
    [[nodiscard]] Time follow_age(Entry& entry, Time now);
    void publish();

    std::filesystem::path cache_;
    std::filesystem::path replacements_;
    EventFd finished_;
    FileWatcher watcher_;
    PollSet poll_set_;
    std::map<std::string, Entry> entries_;  // by Source::id
    std::shared_ptr<const ui::SourceSnapshot> data_ = std::make_shared<ui::SourceSnapshot>();
    std::vector<Problem> errors_;
    std::vector<Problem> warnings_;
};

}  // namespace vitrine::runtime
