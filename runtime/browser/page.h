#pragma once

#include "runtime/browser/frame_sender.h"
#include "runtime/browser/navigation_policy.h"

namespace vitrine::browser {

// Loads the page, and lets its frames through only while it is whole. From the start of each
// navigation until the new page has settled, the sign keeps the picture that it has. Any fault ends
// the process, so the sign never sees an error page.
class Page : NonCopyable {
public:
    Page(const SignLink& sign, const web::PageRequest& request, const web::SharedPicture& picture);

    void handle(const web::Packet& packet);

private:
    void connect_signals();
    void load();
    void on_load_event(WebKitLoadEvent event);
    void on_load_failure(const GError& error);
    void on_refusal(const std::string& objection);
    void on_resource(WebKitWebResource* resource);
    void check_whether_settled();
    [[nodiscard]] bool has_settled();
    void show_once_painted();
    void check_whether_alive();
    void type(const std::string& text);

    // How far the current navigation has come.
    struct Progress {
        uint64_t serial = 0;
        Instant started;
        std::optional<Instant> loaded;
        std::optional<Instant> complete;  // it is loaded, and has the selector's element
        std::string crop_fault;
    };

    const SignLink& sign_;
    const web::PageRequest& request_;
    const std::chrono::milliseconds timeout_;
    FrameSender frames_;
    std::unique_ptr<Window> window_;
    WebKitWebView* view_;
    NavigationPolicy policy_;

    Progress progress_;
    bool has_document_ = false;
    int open_requests_ = 0;
    Instant last_request_end_;
    int unanswered_checks_ = 0;

    Timer deadline_;
    Timer settle_check_{[this] { check_whether_settled(); }};
    Timer alive_check_{[this] { check_whether_alive(); }};
    Timer reload_{[this] { load(); }};
};

}  // namespace vitrine::browser
