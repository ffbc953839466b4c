#pragma once

#include "runtime/browser/window.h"
#include "ui/web/protocol/page_request.h"

// All that differs between versions 1.1 and 2.0 of WebKit's API is behind this header.
namespace vitrine::browser {

// The address of a page that the request holds as `html`.
inline const std::string local_page_url = "vitrine://page/";

// Makes a sandboxed view with the request's storage, headers, style and limits. The request must
// outlive it. It loads nothing yet.
[[nodiscard]] WebKitWebView* make_web_view(const web::PageRequest& request, Window& window);

// Runs the body of an async function where the page's own scripts cannot see it. `on_result` gets
// what it returns as text, or nothing if it failed, as it does when its page is left.
void evaluate(WebKitWebView* view, const std::string& body,
              std::function<void(std::optional<std::string>)> on_result);

// "https://host:3000", as WebKit spells it in its requests. It is empty if there is none.
[[nodiscard]] std::string origin_of(const std::string& url);
[[nodiscard]] std::string host_of(const std::string& url);

}  // namespace vitrine::browser
