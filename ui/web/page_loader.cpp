#include "ui/web/page_loader.h"

#include <glib.h>
#include <malloc.h>
#include <poll.h>

#include <array>

#include "base/file.h"
#include "base/log.h"
#include "base/strings.h"
#include "ui/web/browser_connection.h"
#include "ui/web/protocol/shared_picture.h"

namespace vitrine::ui {
namespace {

using namespace std::chrono_literals;

// A page that has worked for this long starts its back-off afresh.
constexpr Duration proof_of_health = 1min;

// The browser keeps the page's own timeout. The sign's is for a browser that does not even start.
constexpr Duration time_to_start = 15s;

constexpr size_t most_notes = 100;

// The browser is not trusted to send text that is short, or that is text.
std::string tidied(const std::string& text) {
    constexpr size_t most_bytes = 300;
    const Owned<char, g_free> valid(g_utf8_make_valid(text.substr(0, most_bytes).c_str(), -1));
    return text.empty() ? "the browser gave no cause" : escape_controls(valid.get());
}

// Runs a function at the end of a scope.
template <class Function>
class ScopeExit : NonCopyable {
public:
    explicit ScopeExit(Function function) : function_(std::move(function)) {}
    ~ScopeExit() { function_(); }

private:
    Function function_;
};

// Whole pictures have passed through this thread's heap, which would keep their room.
void release_heap() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

}  // namespace

PageLoader::PageLoader(PageJob job, std::shared_ptr<WebContext> context)
    : job_(std::move(job)),
      context_(std::move(context)),
      events_(context_->events()),
      cache_(context_->folder(), job_.name, job_.request.size),
      backoff_(1s, 2min),
      status_{.is_reading_cache = job_.page.snapshot.has_value()},
      thread_([this] { run(); }) {}

PageLoader::~PageLoader() {
    stop();
    thread_.join();
}

PageLoader::Status PageLoader::take_status(bool wait) {
    std::unique_lock lock(mutex_);
    closed_.wait(lock, [&] { return !wait || is_closed_; });
    has_news_ = false;
    if (std::exchange(browser_awaits_scene_, false) && socket_ >= 0) {
        web::send_packet(socket_, {.type = web::Packet::Type::next_frame});
    }
    return status_;
}

void PageLoader::send(const web::Packet& input) {
    const std::lock_guard lock(mutex_);
    if (socket_ >= 0) {
        before_visitor_ = before_visitor_ ? before_visitor_ : status_.picture;
        web::send_packet(socket_, input);
    }
}

void PageLoader::forget_visitor() {
    publish([&](Status& status) {
        if (before_visitor_) {
            status.picture = std::exchange(before_visitor_, nullptr);
            socket_ = -1;
            must_restart_ = true;
            interruption_.signal();
        }
    });
}

void PageLoader::stop() {
    is_stopped_ = true;
    interruption_.signal();
}

void PageLoader::run() {
    Duration pause = job_.page.snapshot ? show_cached_snapshot() : 0s;
    while (!is_stopped_) {
        if (!job_.is_once) {
            release_heap();
            std::ignore = wait_for(-1, monotonic_now() + pause);
        }
        must_restart_ = false;
        if (is_stopped_) {
            break;
        }
        pause = attempt();
        if (job_.is_once) {
            break;
        }
    }

    // A still sign may not destroy this object for a long time.
    const std::lock_guard lock(mutex_);
    if (is_stopped_) {
        status_.picture = before_visitor_ = nullptr;
    }
    is_closed_ = true;
    closed_.notify_all();
}

// Returns how long the snapshot stays fresh.
Duration PageLoader::show_cached_snapshot() {
    const std::optional<SnapshotCache::Entry> cached = cache_.load();
    publish([&](Status& status) { status = {cached ? cached->picture : nullptr}; });
    return cached && cached->age >= 0s ? *job_.page.snapshot - cached->age : 0s;
}

// Returns the pause before the next attempt.
Duration PageLoader::attempt() {
    const Instant started = monotonic_now();
    working_since_.reset();
    try {
        job_.request.is_snapshot ? take_snapshot() : run_browser();
        backoff_.reset();
        const auto taken = std::chrono::floor<Duration>(monotonic_now() - started);
        return job_.page.snapshot ? std::max<Duration>(*job_.page.snapshot - taken, 1s) : 0s;
    } catch (const std::exception& error) {
        publish([&](Status& status) { status.failure = error.what(); });
    }
    if (working_since_ && monotonic_now() - *working_since_ > proof_of_health) {
        backoff_.reset();
    }
    backoff_.schedule(Time());
    return backoff_.due() - Time();
}

void PageLoader::take_snapshot() {
    is_taking_snapshot_ = true;
    const ScopeExit done([&] {
        is_taking_snapshot_ = false;
        publish([](Status&) {});
    });
    const int turn = events_.snapshot_turn.get();
    for (eventfd_t one = 0; eventfd_read(turn, &one) != 0;) {
        if (!wait_for(turn, std::nullopt)) {
            return;
        }
    }
    const ScopeExit pass_on([&] { eventfd_write(turn, 1); });

    const std::shared_ptr<const PagePicture> before = picture();
    run_browser();
    try {
        if (job_.page.snapshot && working_since_) {
            cache_.store(*picture(), picture() != before);
        }
    } catch (const std::runtime_error& error) {
        log("cannot keep the snapshot of {}: {}", quote(job_.page.name()), error.what());
    }
}

// It returns after a snapshot's frame or an interruption, and otherwise ends by throwing.
void PageLoader::run_browser() {
    const UniqueFd request = web::write_request(job_.page.complete(job_.request));
    const web::SharedPicture shared(job_.request.size);
    const BrowserConnection browser(context_->folder() / "browser");
    web::send_packet(browser.fd(), {.amount = web::protocol_version},
                     std::array{request.get(), shared.fd()});
    const ScopeExit detach([&] {
        const std::lock_guard lock(mutex_);
        socket_ = -1;
        browser_awaits_scene_ = false;
    });

    converse(browser.fd(), [&](const web::Packet& frame) {
        const auto next = read_page_picture(
            shared.size(), [&](int y) { return shared.row(y); }, picture(),
            working_since_ ? frame.text : "");
        working_since_ = working_since_.value_or(monotonic_now());
        publish([&](Status& status) {
            if (browser_awaits_scene_) {
                throw FileError("the browser has sent a frame out of turn");
            }
            if (!must_restart_) {
                status = {next};
                socket_ = job_.request.is_snapshot ? -1 : browser.fd();
                browser_awaits_scene_ = true;
            }
        });
        return !job_.request.is_snapshot;
    });
}

// `on_frame` returns whether to go on.
void PageLoader::converse(int socket, const std::function<bool(const web::Packet&)>& on_frame) {
    const Instant deadline = monotonic_now() + job_.page.timeout + job_.page.delay + time_to_start;
    while (wait_for(socket, working_since_ ? std::nullopt : std::optional(deadline))) {
        const std::optional<web::Packet> packet = web::receive_packet(socket);
        if (!packet) {
            throw FileError("the browser has ended unexpectedly");
        }
        if (packet->type == web::Packet::Type::frame) {
            if (!on_frame(*packet)) {
                return;
            }
        } else if (packet->type != web::Packet::Type::note) {
            throw FileError(tidied(packet->text));
        } else if (notes_.size() < most_notes && notes_.insert(tidied(packet->text)).second) {
            log_problems(std::array{Problem{job_.page.location, tidied(packet->text)}});
        }
    }
    if (!is_interrupted()) {
        throw FileError("the browser has sent no picture within the page's timeout");
    }
}

void PageLoader::publish(const std::function<void(Status&)>& change) {
    const std::lock_guard lock(mutex_);
    change(status_);
    has_news_ = true;
    events_.news.signal();
}

std::shared_ptr<const PagePicture> PageLoader::picture() {
    const std::lock_guard lock(mutex_);
    return status_.picture;
}

bool PageLoader::wait_for(int fd, std::optional<Instant> deadline) {
    while (!is_interrupted()) {
        int64_t timeout_ms = -1;
        if (deadline) {
            timeout_ms =
                std::chrono::ceil<std::chrono::milliseconds>(*deadline - monotonic_now()).count();
            if (timeout_ms <= 0) {
                return false;
            }
        }
        std::array<pollfd, 2> polled{{{fd, POLLIN}, {interruption_.fd(), POLLIN}}};
        poll(polled.data(), polled.size(),
             static_cast<int>(std::min<int64_t>(timeout_ms, INT_MAX)));
        if (polled[1].revents != 0) {
            interruption_.take();
        } else if (polled[0].revents != 0) {
            return true;
        }
    }
    return false;
}

}  // namespace vitrine::ui
