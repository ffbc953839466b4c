#pragma once

#include <sys/eventfd.h>

#include <filesystem>

#include "base/timer_fd.h"

namespace vitrine::ui {

// What the web pages of all of a sign's screens share. A scene that is given none starts no
// browser. It opens nothing until a page is shown.
class WebContext : NonCopyable {
public:
    explicit WebContext(const std::filesystem::path& cache) : folder_(cache / "web") {}

    [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }

    // It is readable from when a page has news until `take_news`, and is -1 before the first page.
    [[nodiscard]] int fd() const { return events_ ? events_->news.fd() : -1; }
    void take_news() { events_->news.take(); }

    struct Events {
        EventFd news;

        // A semaphore, which lets one snapshot be taken at a time, so that their memory is bounded.
        UniqueFd snapshot_turn =
            checked_fd(eventfd(1, EFD_SEMAPHORE | EFD_NONBLOCK | EFD_CLOEXEC), "eventfd");
    };

    // Call it on the scenes' thread. Any thread may use the result.
    [[nodiscard]] const Events& events() { return events_ ? *events_ : events_.emplace(); }

private:
    std::filesystem::path folder_;
    std::optional<Events> events_;
};

}  // namespace vitrine::ui
