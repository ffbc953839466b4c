#include "runtime/browser/page.h"

#include <fmt/core.h>

#include "runtime/browser/sandbox_check.h"
#include "runtime/browser/web_view.h"

namespace vitrine::browser {
namespace {

using namespace std::chrono_literals;
using std::chrono::milliseconds;

// A page has settled once it has neither painted nor fetched anything for this long.
constexpr milliseconds quiet_time = 500ms;

// A page that never rests is shown after this long. A live one goes on to show what comes later.
constexpr milliseconds longest_snapshot_settling = 5s;
constexpr milliseconds longest_live_settling = 1s;

uint32_t keysym_of(gunichar character) {
    constexpr uint32_t backspace = 0xff08;
    constexpr uint32_t tab = 0xff09;
    constexpr uint32_t enter = 0xff0d;
    constexpr uint32_t unicode = 0x01000000;
    switch (character) {
    case '\b':
        return backspace;
    case '\t':
        return tab;
    case '\n':
        return enter;
    default:
        return character < 0x100 ? character : unicode | character;
    }
}

std::string describe_certificate_fault(GTlsCertificateFlags faults) {
    if ((faults & G_TLS_CERTIFICATE_UNKNOWN_CA) != 0) {
        return "the server's certificate is from an unknown authority; name that with --ca";
    }
    if ((faults & G_TLS_CERTIFICATE_BAD_IDENTITY) != 0) {
        return "the server's certificate is for another host";
    }
    return "the server's certificate is not valid at this time";
}

}  // namespace

Page::Page(const SignLink& sign, const web::PageRequest& request, const web::SharedPicture& picture)
    : sign_(sign),
      request_(request),
      timeout_(request.timeout_ms),
      frames_(sign, picture, [this] { window_->request_frame(); }),
      window_(open_window(request.size, [this](const FramePixels& frame) { frames_.take(frame); })),
      view_(make_web_view(request, *window_)),
      policy_(view_, request, [this](const std::string& objection) { on_refusal(objection); }),
      deadline_([this] {
          sign_.fail(progress_.crop_fault.empty() ? "it did not load within its timeout"
                                                  : progress_.crop_fault);
      }) {
    connect_signals();
    load();
    check_whether_alive();
}

void Page::handle(const web::Packet& packet) {
    if (packet.type == web::Packet::Type::next_frame) {
        frames_.on_sign_ready();
        return;
    }

    // A reload would take the page from under the visitor.
    if (reload_.is_running()) {
        reload_.start(milliseconds(request_.reload_ms));
    }
    packet.type == web::Packet::Type::key ? type(packet.text) : window_->point(packet);
}

void Page::connect_signals() {
    const auto on_event =
        +[](WebKitWebView*, WebKitLoadEvent event, Page* page) { page->on_load_event(event); };
    const auto on_failure = +[](WebKitWebView*, WebKitLoadEvent, char*, GError* error, Page* page) {
        page->on_load_failure(*error);
        return gboolean{TRUE};
    };
    const auto on_bad_certificate =
        +[](WebKitWebView*, char*, GTlsCertificate*, GTlsCertificateFlags faults,
            Page* page) -> gboolean { page->sign_.fail(describe_certificate_fault(faults)); };
    const auto on_end = +[](WebKitWebView*, WebKitWebProcessTerminationReason reason, Page* page) {
        page->sign_.fail(reason == WEBKIT_WEB_PROCESS_EXCEEDED_MEMORY_LIMIT
                             ? "it has used more than its memory_limit"
                             : "WebKit's process for it has crashed");
    };
    const auto on_request = +[](WebKitWebView*, WebKitWebResource* resource, WebKitURIRequest*,
                                Page* page) { page->on_resource(resource); };

    g_signal_connect(view_, "load-changed", G_CALLBACK(on_event), this);
    g_signal_connect(view_, "load-failed", G_CALLBACK(on_failure), this);
    g_signal_connect(view_, "load-failed-with-tls-errors", G_CALLBACK(on_bad_certificate), this);
    g_signal_connect(view_, "web-process-terminated", G_CALLBACK(on_end), this);
    g_signal_connect(view_, "resource-load-started", G_CALLBACK(on_request), this);
}

// Loading the current address again would only scroll to its #fragment, if it has one.
void Page::load() {
    const std::string& url = request_.url.empty() ? local_page_url : request_.url;
    deadline_.start(timeout_ + milliseconds(request_.delay_ms));
    const size_t fragment = url.find('#');
    if (has_document_ && fragment != std::string::npos &&
        std::string_view(webkit_web_view_get_uri(view_)).starts_with(url.substr(0, fragment + 1))) {
        webkit_web_view_reload(view_);
    } else {
        webkit_web_view_load_uri(view_, url.c_str());
    }
}

void Page::on_load_event(WebKitLoadEvent event) {
    if (event == WEBKIT_LOAD_STARTED) {
        progress_ = {.serial = progress_.serial + 1, .started = monotonic_now()};
        frames_.withhold();
        settle_check_.stop();

        // A page that keeps sending itself elsewhere gets no more time for that.
        if (!deadline_.is_running()) {
            deadline_.start(timeout_ + milliseconds(request_.delay_ms));
        }
    } else if (event == WEBKIT_LOAD_COMMITTED) {
        WebKitWebResource* const document = webkit_web_view_get_main_resource(view_);
        WebKitURIResponse* const response =
            document != nullptr ? webkit_web_resource_get_response(document) : nullptr;
        if (const guint status =
                response != nullptr ? webkit_uri_response_get_status_code(response) : 0;
            status >= 400) {
            sign_.fail(fmt::format("the server answered {}", status));
        }
        if (!std::exchange(has_document_, true) && runs_without_sandbox()) {
            sign_.send(web::Packet::Type::note,
                       "warning: WebKit shows this page without its sandbox, as it does in Docker");
        }
        settle_check_.start(100ms);
    } else if (event == WEBKIT_LOAD_FINISHED) {
        progress_.loaded = monotonic_now();
        settle_check_.start(0ms);
    }
}

// A navigation that was refused or replaced leaves the page before it in place.
void Page::on_load_failure(const GError& error) {
    const bool was_stopped =
        error.domain == WEBKIT_POLICY_ERROR ||
        g_error_matches(&error, WEBKIT_NETWORK_ERROR, WEBKIT_NETWORK_ERROR_CANCELLED) != FALSE;
    if (!was_stopped || !has_document_) {
        sign_.fail(error.message);
    }
}

void Page::on_refusal(const std::string& objection) {
    if (!has_document_) {
        sign_.fail(objection);
    }
    sign_.send(web::Packet::Type::note, "a link or a frame was not opened: " + objection);
}

// WebKit sends "finished" for a request that has failed, too.
void Page::on_resource(WebKitWebResource* resource) {
    const auto on_finished = +[](WebKitWebResource*, Page* page) {
        page->open_requests_ = std::max(page->open_requests_ - 1, 0);
        page->last_request_end_ = monotonic_now();
    };
    ++open_requests_;
    g_signal_connect(resource, "finished", G_CALLBACK(on_finished), this);
}

void Page::check_whether_settled() {
    evaluate(view_, "return window.cropFault || ''",
             [this, serial = progress_.serial](const std::optional<std::string>& crop_fault) {
                 if (serial != progress_.serial) {
                     return;
                 }
                 progress_.crop_fault = crop_fault.value_or("");
                 has_settled() ? show_once_painted() : settle_check_.start(100ms);
             });
}

bool Page::has_settled() {
    const Instant now = monotonic_now();

    // One picture that never ends, such as a camera's, would keep the page loading for ever.
    if (!progress_.loaded && now >= progress_.started + timeout_ / 2) {
        progress_.loaded = now;
    }
    if (!progress_.loaded || now < *progress_.loaded + milliseconds(request_.delay_ms) ||
        !progress_.crop_fault.empty() || !frames_.last_change()) {
        return false;
    }
    progress_.complete = progress_.complete.value_or(now);

    // A visitor who has followed a link is waiting.
    if (request_.is_interactive && progress_.serial > 1) {
        return true;
    }
    const Instant last_activity =
        std::max({*progress_.loaded, *frames_.last_change(), last_request_end_});
    const milliseconds longest = std::min(
        request_.is_snapshot ? longest_snapshot_settling : longest_live_settling, timeout_ / 4);
    return (open_requests_ == 0 && now >= last_activity + quiet_time) ||
           now >= *progress_.complete + longest;
}

// On a busy machine the last change may not have been painted yet. WebKit runs an animation frame
// only when it has got rid of the one before.
void Page::show_once_painted() {
    deadline_.stop();
    evaluate(view_,
             "for (let i = 0; i < 3; ++i) await new Promise(requestAnimationFrame); return ''",
             [this, serial = progress_.serial](const std::optional<std::string>&) {
                 if (serial != progress_.serial) {
                     return;
                 }
                 frames_.release();
                 if (request_.reload_ms > 0) {
                     reload_.start(milliseconds(request_.reload_ms));
                 }
             });
}

// A script that never returns gives no sign, so the page has to be asked. The alarm ends this
// process if its own loop stops.
void Page::check_whether_alive() {
    constexpr int checks_per_timeout = 3;
    alarm(static_cast<unsigned>(std::chrono::ceil<std::chrono::seconds>(2 * timeout_).count()));
    alive_check_.start(timeout_ / checks_per_timeout);
    if (!has_document_) {
        return;
    }
    if (unanswered_checks_ == checks_per_timeout) {
        sign_.fail("it has stopped responding");
    }
    ++unanswered_checks_;
    evaluate(view_, "return ''",
             [this](const std::optional<std::string>&) { unanswered_checks_ = 0; });
}

void Page::type(const std::string& text) {
    if (g_utf8_validate(text.c_str(), -1, nullptr) == FALSE) {
        return;
    }
    for (const char* next = text.c_str(); *next != '\0';
         next = g_utf8_find_next_char(next, nullptr)) {
        window_->press_key(keysym_of(g_utf8_get_char(next)));
    }
}

}  // namespace vitrine::browser
