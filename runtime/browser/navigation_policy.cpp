#include "runtime/browser/navigation_policy.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/strings.h"
#include "runtime/browser/web_view.h"

namespace vitrine::browser {
namespace {

// "*.example.com" stands for every host below that one.
bool matches_host(const std::string& pattern, const std::string& host) {
    return pattern.starts_with("*.") ? host.ends_with(pattern.substr(1)) : host == pattern;
}

// Leaving a page is confirmed, and every other question gets no for an answer.
gboolean dismiss_dialog(WebKitWebView* /*view*/, WebKitScriptDialog* dialog, void* /*data*/) {
    if (webkit_script_dialog_get_dialog_type(dialog) ==
        WEBKIT_SCRIPT_DIALOG_BEFORE_UNLOAD_CONFIRM) {
        webkit_script_dialog_confirm_set_confirmed(dialog, TRUE);
    }
    return TRUE;
}

template <class Request, void (*refuse)(Request*)>
gboolean refuse_request(WebKitWebView* /*view*/, Request* request, void* /*data*/) {
    refuse(request);
    return TRUE;
}

// The page goes on without credentials, and so gets the server's own 401.
void give_no_credentials(WebKitAuthenticationRequest* request) {
    webkit_authentication_request_authenticate(request, nullptr);
}

}  // namespace

// WPE opens no window or menu unless a handler does so.
NavigationPolicy::NavigationPolicy(WebKitWebView* view, const web::PageRequest& request,
                                   std::function<void(const std::string&)> on_refusal)
    : view_(view), request_(request), on_refusal_(std::move(on_refusal)) {
    const auto on_decision = +[](WebKitWebView*, WebKitPolicyDecision* decision,
                                 WebKitPolicyDecisionType type, NavigationPolicy* policy) {
        policy->decide(decision, type);
        return gboolean{TRUE};
    };
    const auto on_file =
        refuse_request<WebKitFileChooserRequest, webkit_file_chooser_request_cancel>;
    const auto on_permission =
        refuse_request<WebKitPermissionRequest, webkit_permission_request_deny>;
    const auto on_password = refuse_request<WebKitAuthenticationRequest, give_no_credentials>;

    g_signal_connect(view, "decide-policy", G_CALLBACK(on_decision), this);
    g_signal_connect(view, "script-dialog", G_CALLBACK(dismiss_dialog), nullptr);
    g_signal_connect(view, "run-file-chooser", G_CALLBACK(on_file), nullptr);
    g_signal_connect(view, "permission-request", G_CALLBACK(on_permission), nullptr);
    g_signal_connect(view, "authenticate", G_CALLBACK(on_password), nullptr);
}

void NavigationPolicy::decide(WebKitPolicyDecision* decision, WebKitPolicyDecisionType type) {
    std::string objection;
    if (type == WEBKIT_POLICY_DECISION_TYPE_RESPONSE) {
        auto* const response = reinterpret_cast<WebKitResponsePolicyDecision*>(decision);
        if (webkit_response_policy_decision_is_mime_type_supported(response) == FALSE) {
            objection = "the server sent a file to download, and no page";
        }
    } else {
        WebKitNavigationAction* const action =
            webkit_navigation_policy_decision_get_navigation_action(
                reinterpret_cast<WebKitNavigationPolicyDecision*>(decision));
        const std::string url =
            webkit_uri_request_get_uri(webkit_navigation_action_get_request(action));
        objection = objection_to(url);

        // A link that asks for a new window opens in this one.
        if (objection.empty() && type == WEBKIT_POLICY_DECISION_TYPE_NEW_WINDOW_ACTION) {
            webkit_policy_decision_ignore(decision);
            if (url.starts_with("http")) {
                webkit_web_view_load_uri(view_, url.c_str());
            }
            return;
        }
    }
    if (objection.empty()) {
        webkit_policy_decision_use(decision);
    } else {
        on_refusal_(objection);
        webkit_policy_decision_ignore(decision);
    }
}

// Frames are made of the schemes that need no server.
std::string NavigationPolicy::objection_to(const std::string& url) const {
    const std::string scheme = url.substr(0, url.find(':'));
    if (scheme == "about" || scheme == "blob" || scheme == "data" ||
        (request_.url.empty() && url.starts_with(local_page_url))) {
        return "";
    }
    if (scheme != "http" && scheme != "https") {
        return fmt::format("it leads to an address with the scheme {}", quote(scheme));
    }
    const std::string host = host_of(url);
    const auto allows = [&](const std::string& pattern) { return matches_host(pattern, host); };
    if (!request_.is_confined || host == host_of(request_.url) ||
        std::ranges::any_of(request_.allowed_hosts, allows)) {
        return "";
    }
    return fmt::format("it leads to {}, which is not in its allow_hosts", quote(host));
}

}  // namespace vitrine::browser
