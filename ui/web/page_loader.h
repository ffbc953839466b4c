#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <set>
#include <thread>

#include "base/backoff.h"
#include "ui/web/page_spec.h"
#include "ui/web/protocol/channel.h"
#include "ui/web/snapshot_cache.h"
#include "ui/web/web_context.h"

namespace vitrine::ui {

// One page on one screen.
struct PageJob {
    WebPageSpec page;
    web::PageRequest request;  // with what the screen and the layout decide
    std::string name;          // of its snapshot
    bool is_once = false;      // It ends after one attempt at a picture.
};

// Keeps one page's picture current, on a thread of its own. A live page has a browser for as long
// as it works, and a snapshot only until its picture has come. A browser that fails is started
// again with back-off. Nothing that a browser does or fails to do can block the scene.
class PageLoader : NonCopyable {
public:
    struct Status {
        std::shared_ptr<const PagePicture> picture;  // the last good one
        std::string failure;                         // until there is another picture
        bool is_reading_cache = false;
    };

    PageLoader(PageJob job, std::shared_ptr<WebContext> context);
    ~PageLoader();

    // This also lets the browser paint its next frame. With `wait`, it waits for the job's end.
    [[nodiscard]] Status take_status(bool wait);
    [[nodiscard]] bool has_news() const { return has_news_; }

    // Input is dropped while the page has no browser.
    void send(const web::Packet& input);

    // Goes back to the picture from before the first input, and starts a new browser.
    void forget_visitor();

    // Whether a snapshot is due or under way.
    [[nodiscard]] bool is_taking_snapshot() const { return is_taking_snapshot_; }

    // Closing takes time. After `stop`, and once it is closed, destroying takes none.
    void stop();
    [[nodiscard]] bool is_closed() const { return is_closed_; }

private:
    void run();
    [[nodiscard]] Duration show_cached_snapshot();
    [[nodiscard]] Duration attempt();
    void take_snapshot();
    void run_browser();
    void converse(int socket, const std::function<bool(const web::Packet&)>& on_frame);
    void publish(const std::function<void(Status&)>& change);
    [[nodiscard]] std::shared_ptr<const PagePicture> picture();

    // Returns true if `fd` is readable, and false at the deadline or on an interruption.
    [[nodiscard]] bool wait_for(int fd, std::optional<Instant> deadline);
    [[nodiscard]] bool is_interrupted() const { return is_stopped_ || must_restart_; }

    const PageJob job_;
    const std::shared_ptr<WebContext> context_;
    const WebContext::Events& events_;
    const SnapshotCache cache_;
    Backoff backoff_;
    std::optional<Instant> working_since_;
    std::set<std::string> notes_;  // that have been logged

    std::mutex mutex_;
    std::condition_variable closed_;
    Status status_;
    std::shared_ptr<const PagePicture> before_visitor_;
    int socket_ = -1;  // while the browser's page is on show
    bool browser_awaits_scene_ = false;

    EventFd interruption_;
    std::atomic<bool> has_news_ = false;
    std::atomic<bool> is_taking_snapshot_ = false;
    std::atomic<bool> must_restart_ = false;
    std::atomic<bool> is_stopped_ = false;
    std::atomic<bool> is_closed_ = false;
    std::thread thread_;
};

}  // namespace vitrine::ui
