#pragma once

#include <wpe/webkit.h>

#include <functional>

#include "base/owned.h"
#include "ui/web/protocol/page_request.h"

namespace vitrine::browser {

// Decides where a page may go, and refuses each dialog, download, permission and new window.
class NavigationPolicy : NonCopyable {
public:
    // `on_refusal` gets a sentence for each navigation that was stopped.
    NavigationPolicy(WebKitWebView* view, const web::PageRequest& request,
                     std::function<void(const std::string&)> on_refusal);

private:
    void decide(WebKitPolicyDecision* decision, WebKitPolicyDecisionType type);
    [[nodiscard]] std::string objection_to(const std::string& url) const;

    WebKitWebView* view_;
    const web::PageRequest& request_;
    std::function<void(const std::string&)> on_refusal_;
};

}  // namespace vitrine::browser
