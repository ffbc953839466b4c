#include "ui/web/page_spec.h"

#include <fmt/core.h>
#include <glib.h>

#include <algorithm>

#include "base/ca_file.h"
#include "base/digest.h"
#include "base/file.h"
#include "base/strings.h"
#include "ui/web/browser_connection.h"

namespace vitrine::ui {
namespace {

using namespace std::chrono_literals;

bool is_web_address(std::string_view text) {
    const std::string lower = lowercase(text);
    return lower.starts_with("http://") || lower.starts_with("https://");
}

// Data could otherwise choose the host that gets the secrets, or one on the private network.
yaml::ValueType<std::string> page_address() {
    yaml::ValueType<std::string> kind = fixed_text();
    kind.name = "address";
    kind.read = [](const yaml::Node& node, yaml::Report& /*report*/) {
        std::string text(trim(yaml::read_scalar(node, "an address")));
        if (text.find("{{") != std::string::npos) {
            throw BadInput(node.location, "the address of a web page cannot come from data");
        }
        if (!is_web_address(text) && !text.starts_with("${")) {
            throw BadInput(node.location,
                           "expected an address that starts with http:// or https://; for a page "
                           "beside the layout, use 'file'");
        }
        return text;
    };
    return kind;
}

yaml::ValueType<std::string> host_pattern() {
    yaml::ValueType<std::string> kind = fixed_text();
    kind.name = "host";
    kind.read = [](const yaml::Node& node, yaml::Report& /*report*/) {
        const std::string text = lowercase(trim(yaml::read_scalar(node, "a host")));
        const size_t start = text.starts_with("*.") ? 2 : 0;
        const Owned<char, g_free> ascii(g_hostname_to_ascii(text.substr(start).c_str()));
        if (!ascii || text.size() == start ||
            text.find_first_of(":/*{ ", start) != std::string::npos) {
            yaml::reject(node, "a host such as shop.example.com or *.example.com");
        }
        return text.substr(0, start) + ascii.get();
    };
    return kind;
}

void check_header_names(const yaml::Node& map) {
    const yaml::Node* const headers = map.find("headers");
    if (headers == nullptr) {
        return;
    }
    for (const yaml::Entry& entry : headers->entries) {
        const auto is_allowed = [](char one) { return one > ' ' && one < 0x7f && one != ':'; };
        if (entry.key.empty() || !std::ranges::all_of(entry.key, is_allowed)) {
            throw BadInput(entry.location,
                           fmt::format("{} is not the name of a header", quote(entry.key)));
        }
    }
}

void check_combination(const WebPageSpec& page, const yaml::Node& map) {
    const auto has = [&](const char* name) { return map.find(name) != nullptr; };
    const auto refuse_if = [&](bool is_wrong, const char* name, const char* message) {
        if (is_wrong) {
            throw BadInput(yaml::location_of(map, name), message);
        }
    };
    refuse_if(has("url") == has("file"), "file", "a web page needs one of url and file");
    refuse_if(has("crop") && has("selector"), "crop", "use crop or selector, not both");
    refuse_if(has("snapshot") && has("reload"), "reload",
              "reload is for a live page; a snapshot is loaded anew each time");
    refuse_if(has("snapshot") && page.interactive.value_or(false), "interactive",
              "a snapshot is only a picture, so it cannot be interactive");
    refuse_if(has("password") && !has("username"), "password", "a password needs a username");
    for (const char* name : {"headers", "username", "keep_cookies"}) {
        refuse_if(has("file") && has(name), name, "this is for a url, and the page is a file");
    }
}

// Each part has its length before it, so that no two lists give the same text.
std::string identity_of(const WebPageSpec& page) {
    Digest digest;
    const auto add = [&](std::string_view part) {
        digest.add(fmt::format("{}:", part.size()));
        digest.add(part);
    };
    for (const std::string& part :
         {page.url, *page.html, page.selector, page.css, page.username, page.password}) {
        add(part);
    }
    add(fmt::format("{} {} {} {} {} {} {} {} {} {} {}", page.snapshot.value_or(0s).count(),
                    page.reload.value_or(0s).count(), page.zoom,
                    to_string(page.crop.value_or(Rect())), page.keep_cookies, page.delay.count(),
                    page.timeout.count(), page.memory_limit, page.headers.size(),
                    page.allow_hosts.has_value(), page.location.access_policy != nullptr));
    for (const auto& [name, value] : page.headers) {
        add(name);
        add(value);
    }
    add(join(page.allow_hosts.value_or(std::vector<std::string>()), " "));
    return std::move(digest).finish();
}

std::string basic_authorization(const std::string& credentials) {
    const Owned<char, g_free> encoded(
        g_base64_encode(reinterpret_cast<const guchar*>(credentials.data()), credentials.size()));
    return fmt::format("Basic {}", encoded.get());
}

int64_t whole_milliseconds(Duration duration) {
    return std::chrono::ceil<std::chrono::milliseconds>(duration).count();
}

}  // namespace

void WebPageSpec::check(const yaml::Node& map, yaml::Report& report) {
    check_combination(*this, map);
    check_header_names(map);
    location = yaml::location_of(map, file ? "file" : "url");
    try {
        constexpr size_t most_mib = 16;
        html = std::make_shared<std::string>(file ? read_file(file->path, most_mib) : "");
    } catch (const FileError& error) {
        file->fail(error.what());
    }
    if (!css.empty() && css.find('{') == std::string::npos && css.find('@') == std::string::npos) {
        report.warn(yaml::location_of(map, "css"),
                    "css has no rule; write the rules here, such as \"nav { display: none }\"");
    }
    identity = identity_of(*this);
    if (const std::string absence = describe_missing_browser(); !absence.empty()) {
        report.warn(location, absence);
    }
}

std::string WebPageSpec::name() const {
    if (file) {
        return file->typed;
    }
    const std::string text = url.substr(0, url.find_first_of("?#"));
    const size_t host = is_web_address(text) ? text.find("://") + 3 : 0;
    const size_t user = text.rfind('@', text.find('/', host));
    return text.substr(user == std::string::npos ? host : user + 1);
}

web::PageRequest WebPageSpec::complete(web::PageRequest request) const {
    const auto secret = [&](const std::string& text) {
        std::string result = with_secrets(text, SecretUse::in_header, location);
        if (g_utf8_validate(result.data(), std::ssize(result), nullptr) == FALSE) {
            throw FileError("a header, a username or a password is not UTF-8");
        }
        return result;
    };
    request.url = with_secrets(url, SecretUse::in_url, location);
    if (!file && !is_web_address(request.url)) {
        throw FileError("the secret is no address that starts with http:// or https://");
    }
    for (const auto& [header, value] : headers) {
        request.headers.emplace_back(header, secret(value));
    }

    // It is sent unasked, because Grafana and others lead to a form in place of asking.
    if (!username.empty()) {
        request.headers.emplace_back("Authorization",
                                     basic_authorization(secret(username + ':' + password)));
    }
    try {
        constexpr size_t most_mib = 8;
        request.certificates = ca_file().empty() ? "" : read_file(ca_file(), most_mib);
    } catch (const FileError& error) {
        throw FileError(fmt::format("cannot read the file of --ca: {}", error.what()));
    }

    request.html = *html;
    request.zoom *= zoom;
    request.css = css;
    request.selector = selector;
    request.crop = crop.value_or(Rect());
    request.keeps_cookies = keep_cookies;
    request.is_confined = request.is_interactive || allow_hosts;
    request.allowed_hosts = allow_hosts.value_or(std::vector<std::string>());
    request.delay_ms = whole_milliseconds(delay);
    request.timeout_ms = whole_milliseconds(timeout);
    request.reload_ms = whole_milliseconds(reload.value_or(0s));
    request.memory_limit_mib = memory_limit;
    return request;
}

yaml::Keys web_page_keys(WebPageSpec& page) {
    yaml::Keys all{
        key("url", page.url, page_address(),
            "The page's address, which may hold `${env:NAME}` or `${file:PATH}`"),
        key("file", page.file, asset(),
            "One HTML file, in place of `url`. It cannot read the files beside it"),
        key("snapshot", page.snapshot, duration(1s),
            "Loads the page this often, and keeps only its picture. Default: the page is live"),
        key("reload", page.reload, duration(1s), "Loads a live page again this often"),
        key("zoom", page.zoom, yaml::number(0.1, 10),
            "How many of the canvas's pixels each of the page's takes"),
        key("crop", page.crop, yaml::rectangle(),
            "The part of the page to show, in the page's pixels. It is scaled to fit"),
        key("selector", page.selector, fixed_text(),
            "A CSS selector for the one element to show. It is waited for, and scaled to fit"),
        key("css", page.css, fixed_text(), "Style rules that are added to the page, as text"),
        key("headers", page.headers, yaml::map_of(fixed_text()),
            "Headers for each request to the page's own origin. They may hold secrets"),
        key("username", page.username, fixed_text(),
            "For basic authentication with the page's own origin. It may hold secrets"),
        key("password", page.password, fixed_text(), "The password for `username`, likewise"),
        key("keep_cookies", page.keep_cookies, yaml::boolean(),
            "Keeps the page's cookies and local storage from one start to the next"),
        key("interactive", page.interactive, yaml::boolean(),
            "Whether a live page takes touches and keys. Default: only if the layout has `kiosk`"),
        key("allow_hosts", page.allow_hosts, yaml::one_or_many(host_pattern()),
            "The hosts besides its own that the page and its frames may go to, such as "
            "`*.example.com`. Default: none if the page is interactive, and else any"),
        key("delay", page.delay, duration(0s),
            "How long to wait after loading before the page is shown"),
        key("timeout", page.timeout, duration(1s),
            "How long the page may take to load, or may fail to respond"),
        key("memory_limit", page.memory_limit, yaml::integer(64, 65'536),
            "The most MiB that the page may use before it is started again"),
    };

    // Another value for any of them would take another browser.
    for (yaml::Key& one : all) {
        one.is_fixed = true;
    }
    return all;
}

}  // namespace vitrine::ui
