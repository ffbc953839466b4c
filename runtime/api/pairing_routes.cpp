#include <fmt/core.h>

#include "base/digest.h"
#include "base/ip_address.h"
#include "base/log.h"
#include "base/strings.h"
#include "base/unicode.h"
#include "runtime/api/route_groups.h"
#include "runtime/sign/host_addresses.h"

namespace vitrine::runtime {
namespace {

constexpr std::string_view resume_path = "/v1/browsers/resume";

// No other site's name can stand for one of these.
bool is_our_name(const std::string& host_header) {
    const std::string name = lowercase(
        host_header.ends_with(']') ? host_header : host_header.substr(0, host_header.rfind(':')));
    const HostAddresses host = this_host();
    return IpAddress::parse(name) || name == "localhost" || name == lowercase(host.name) ||
           name == lowercase(host.local_name());
}

// A browser never sends a token by itself. Pairing needs none, so another site could make the
// owner's browser use up the attempts. With TLS, the certificate keeps a site from pointing its own
// name at the sign.
void refuse_other_sites(const ApiRequest& request, bool has_tls) {
    const std::string origin = request.header("origin");
    const std::string host = request.header("host");
    if ((!origin.empty() && origin != "https://" + host && origin != "http://" + host) ||
        (!has_tls && !is_our_name(host))) {
        throw Refusal(403, "open the address that is on the sign's screen, and pair there");
    }
}

// A browser shares cookies among the ports of a host, so the name tells those apart.
std::string cookie_name(const ApiRequest& request) {
    return fmt::format("vitrine-{:.8}=", sha256(request.header("host")));
}

std::string token_in_cookie(const ApiRequest& request) {
    const std::string cookies = request.header("cookie");
    const std::string name = cookie_name(request);
    for (const std::string_view cookie : split(cookies, ';')) {
        if (trim(cookie).starts_with(name)) {
            return std::string(trim(cookie).substr(name.size()));
        }
    }
    return "";
}

// Safari clears a script's storage after a week without a visit, but not a server's cookie. No
// browser keeps one for more than 400 days.
WebResponse token_response(const ApiRequest& request, const std::string& id,
                           const std::string& token, bool has_tls) {
    constexpr std::chrono::seconds lifetime = std::chrono::days(400);
    WebResponse response = json_response({{"id", id}, {"token", token}});
    response.headers["Set-Cookie"] =
        fmt::format("{}{}; Max-Age={}; Path={}; HttpOnly; SameSite=Strict{}", cookie_name(request),
                    token, lifetime.count(), resume_path, has_tls ? "; Secure" : "");
    return response;
}

std::string browser_name_in(const Json& body) {
    constexpr int longest = 100;
    const std::string name(trim(text_in(body, "name", "")));
    if (count_characters(name) > longest || escape_controls(name) != name) {
        throw BadInput({}, "'name': expected up to 100 characters in one line");
    }
    return name.empty() ? "A browser" : name;
}

// A slip that is no code at all costs no attempt.
std::string code_in(const Json& body) {
    std::string code = text_in(body, "code");
    std::erase_if(code, [](char letter) { return letter == ' ' || letter == '-'; });
    if (code.size() != PairingCode::digit_count ||
        code.find_first_not_of("0123456789") != std::string::npos) {
        throw BadInput({}, "the code has 8 digits");
    }
    return code;
}

void redeem(PairingCode& code, const std::string& digits) {
    switch (code.redeem(digits, monotonic_now())) {
    case PairingCode::Verdict::accepted:
        return;
    case PairingCode::Verdict::wrong:
        throw Refusal(403,
                      code.attempts_left() > 0
                          ? fmt::format("that is not the code on the screen; attempts left: {}",
                                        code.attempts_left())
                          : "that is not the code on the screen, and was the last attempt");
    case PairingCode::Verdict::paused:
        throw Refusal(429, "too many wrong codes were tried; wait a minute for a new one");
    case PairingCode::Verdict::closed:
        throw Refusal(403, "the sign shows no code now; ask for one from a browser that is paired");
    }
}

class PairingRoutes {
public:
    PairingRoutes(const ControlContext& control, Pairing* pairing, bool has_tls)
        : control_(control), pairing_(pairing), has_tls_(has_tls) {}

    [[nodiscard]] WebResponse describe(const ApiRequest& /*request*/) const {
        const bool is_open =
            pairing_ != nullptr && control_.mailbox.ask([&] { return pairing_->code().is_open(); });
        return json_response({{"enabled", pairing_ != nullptr}, {"open", is_open}});
    }

    [[nodiscard]] WebResponse set_code(const ApiRequest& request) const {
        PairingCode& code = pairing().code();
        change_sign(control_, [&] {
            request.method == "PUT" ? code.offer(monotonic_now()) : code.withdraw();
        });
        return {204};
    }

    [[nodiscard]] WebResponse pair(const ApiRequest& request, const Json& body) const {
        refuse_other_sites(request, has_tls_);
        const std::string name = browser_name_in(body);
        const std::string digits = code_in(body);
        const Time now = control_.mailbox.ask([&] {
            redeem(pairing().code(), digits);
            return control_.now;
        });
        try {
            const BrowserStore::Added added = pairing().browsers().add(name, now);
            log(Priority::info, "paired the browser {}", quote(name));
            follow_browsers();
            WebResponse response = token_response(request, added.browser.id, added.token, has_tls_);
            response.status = 201;
            return response;
        } catch (const std::runtime_error&) {
            follow_browsers();
            throw;
        }
    }

    [[nodiscard]] WebResponse resume(const ApiRequest& request) const {
        refuse_other_sites(request, has_tls_);
        const std::string token = token_in_cookie(request);
        const BrowserStore& browsers = pairing().browsers();
        const auto browser = token.empty() ? std::nullopt : browsers.find_by_token(token);
        return browser ? token_response(request, browser->id, token, has_tls_) : WebResponse{204};
    }

    [[nodiscard]] WebResponse list(const ApiRequest& request) const {
        Json browsers = Json::array();
        for (const PairedBrowser& browser : pairing().browsers().all()) {
            browsers.push_back({{"id", browser.id},
                                {"name", browser.name},
                                {"paired", browser.paired},
                                {"current", browser.id == request.browser}});
        }
        return json_response({{"browsers", browsers}});
    }

    [[nodiscard]] WebResponse revoke(const ApiRequest& request) const {
        if (!pairing().browsers().revoke(request.parts[0])) {
            throw Refusal(404, "no such browser is paired");
        }
        follow_browsers();
        return {204};
    }

private:
    [[nodiscard]] Pairing& pairing() const {
        if (pairing_ == nullptr) {
            throw Refusal(409, "this sign pairs no browsers; start it with --pair");
        }
        return *pairing_;
    }

    void follow_browsers() const {
        change_sign(control_, [&] { pairing_->read_browsers(); });
    }

    const ControlContext& control_;
    Pairing* pairing_;
    bool has_tls_;
};

}  // namespace

Routes pairing_routes(const ControlContext& control, Pairing* pairing, bool has_tls) {
    const auto bound = [routes = PairingRoutes(control, pairing, has_tls)](auto answer) {
        return std::bind_front(answer, routes);
    };
    return {
        {"GET", "/v1/pairing", without_body(bound(&PairingRoutes::describe)), Route::Kind::open},
        {"PUT", "/v1/pairing", without_body(bound(&PairingRoutes::set_code))},
        {"DELETE", "/v1/pairing", without_body(bound(&PairingRoutes::set_code))},
        {"POST", "/v1/browsers", with_json(bound(&PairingRoutes::pair)), Route::Kind::open},
        {"POST", resume_path, without_body(bound(&PairingRoutes::resume)), Route::Kind::open},
        {"GET", "/v1/browsers", without_body(bound(&PairingRoutes::list))},
        {"DELETE", "/v1/browsers/{id}", without_body(bound(&PairingRoutes::revoke))},
    };
}

}  // namespace vitrine::runtime
