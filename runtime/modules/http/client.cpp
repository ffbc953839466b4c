#include <curl/curl.h>
#include <strings.h>

#include "base/module.h"
#include "base/timer_fd.h"
#include "runtime/modules/http/address_guard.h"
#include "runtime/modules/http/url.h"
#include "runtime/net/http_module.h"

namespace vitrine::runtime {
namespace {

struct Exchange {
    const HttpRequest& request;
    HttpResponse& response;
    CURL* curl;
    uint64_t received = 0;
    bool is_unwanted = false;
};

long status_of(CURL* curl) {
    long status = 0;
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
    return status;
}

// The page that comes with an error is no part of the file.
bool pass_on(Exchange& exchange, std::string_view part) {
    const long status = status_of(exchange.curl);
    const uint64_t offset = (status == 206 ? exchange.request.from : 0) + exchange.received;
    exchange.received += part.size();
    return status / 100 != 2 || exchange.request.take(part, offset);
}

void set_up_download(CURL* curl, const HttpRequest& request) {
    constexpr long most_silent_seconds = 60;
    curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, nullptr);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, most_silent_seconds);
    if (request.from > 0) {
        curl_easy_setopt(curl, CURLOPT_RANGE, (std::to_string(request.from) + '-').c_str());
    }
}

size_t take_bytes(char* bytes, size_t /*one*/, size_t count, void* context) {
    Exchange& exchange = *static_cast<Exchange*>(context);
    if (exchange.request.take) {
        return pass_on(exchange, {bytes, count}) ? count : 0;
    }
    constexpr size_t start_bytes = 4096;
    std::string& body = exchange.response.body;
    const size_t before = body.size();
    if (before + count > exchange.request.max_bytes) {
        return 0;
    }
    body.append(bytes, count);
    if (exchange.request.wants && before < start_bytes && body.size() >= start_bytes &&
        status_of(exchange.curl) / 100 == 2) {
        exchange.is_unwanted = !exchange.request.wants(body);
    }
    return exchange.is_unwanted ? 0 : count;
}

int is_cancelled(void* context, curl_off_t /*due*/, curl_off_t /*got*/, curl_off_t /*to_send*/,
                 curl_off_t /*sent*/) {
    const std::atomic<bool>* const cancelled = static_cast<Exchange*>(context)->request.cancelled;
    return cancelled != nullptr && *cancelled ? 1 : 0;
}

std::string header_named(CURL* curl, const char* name) {
    curl_header* header = nullptr;
    return curl_easy_header(curl, name, 0, CURLH_HEADER, -1, &header) == CURLHE_OK ? header->value
                                                                                   : "";
}

void set_up(Exchange& exchange) {
    CURL* const curl = exchange.curl;
    const HttpRequest& request = exchange.request;
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "Vitrine");
    curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_COOKIEFILE, "");  // keeps cookies until the request is over
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_MAXFILESIZE, static_cast<long>(request.max_bytes));
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, take_bytes);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &exchange);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, is_cancelled);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, &exchange);

    if (request.take) {
        set_up_download(curl, request);
    }
    if (!request.ca_file.empty()) {
        curl_easy_setopt(curl, CURLOPT_CAINFO, request.ca_file.c_str());
        curl_easy_setopt(curl, CURLOPT_CAPATH, nullptr);
    }
    if (request.method != "GET") {
        curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, request.method.c_str());
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, request.body.c_str());
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE, static_cast<long>(request.body.size()));
    }
}

// A server may also send us from its plain port to its secure one.
bool is_same_server(const std::string& first, const std::string& url) {
    const auto port_of = [](const std::string& one) {
        return url_part(one, CURLUPART_SCHEME) + ':' + url_part(one, CURLUPART_PORT);
    };
    return strcasecmp(url_part(first, CURLUPART_HOST).c_str(),
                      url_part(url, CURLUPART_HOST).c_str()) == 0 &&
           (port_of(first) == port_of(url) ||
            (port_of(first) == "http:80" && port_of(url) == "https:443"));
}

CURLcode transfer(Exchange& exchange, const std::string& url, Instant began) {
    const HttpRequest& request = exchange.request;
    std::vector<std::string> lines = request.public_headers;
    if (url == request.url || is_same_server(request.url, url)) {
        lines.insert(lines.end(), request.headers.begin(), request.headers.end());
    }
    Owned<curl_slist, curl_slist_free_all> headers;
    for (const std::string& line : lines) {
        headers.reset(curl_slist_append(headers.release(), line.c_str()));
    }
    const auto spent = static_cast<long>((monotonic_now() - began) / std::chrono::milliseconds(1));
    curl_easy_setopt(exchange.curl, CURLOPT_TIMEOUT_MS,
                     request.timeout_ms > 0 ? std::max(request.timeout_ms - spent, 1L) : 0L);
    curl_easy_setopt(exchange.curl, CURLOPT_URL, url.c_str());
    curl_easy_setopt(exchange.curl, CURLOPT_HTTPHEADER, headers.get());
    exchange.received = 0;
    exchange.response.body.clear();
    return curl_easy_perform(exchange.curl);
}

// Returns where the answer sends us, or "" if it is final. A form that meets a 301 was not taken,
// and would be lost if it became a GET.
std::string follow_redirect(const Exchange& exchange, bool& has_body) {
    char* target = nullptr;
    curl_easy_getinfo(exchange.curl, CURLINFO_REDIRECT_URL, &target);
    const long status = status_of(exchange.curl);
    if (target == nullptr || !exchange.request.follow_redirects || status == 304) {
        return "";
    }
    if (has_body && (status == 302 || status == 303)) {
        has_body = false;
        curl_easy_setopt(exchange.curl, CURLOPT_CUSTOMREQUEST, nullptr);
        curl_easy_setopt(exchange.curl, CURLOPT_HTTPGET, 1L);
    }
    return !has_body || is_same_server(exchange.request.url, target) ? target : "";
}

void report(CURLcode result, const Exchange& exchange) {
    HttpResponse& response = exchange.response;
    if (result == CURLE_OK || exchange.is_unwanted) {
        response.status = status_of(exchange.curl);
        response.etag = header_named(exchange.curl, "ETag");
        response.last_modified = header_named(exchange.curl, "Last-Modified");
        response.content_type = header_named(exchange.curl, "Content-Type");
        response.retry_after = header_named(exchange.curl, "Retry-After");
    } else if (result == CURLE_WRITE_ERROR || result == CURLE_FILESIZE_EXCEEDED) {
        response.error = "it is larger than the limit of " +
                         std::to_string(exchange.request.max_bytes >> 20) + " MiB";
    } else if (result == CURLE_PEER_FAILED_VERIFICATION) {
        response.error =
            "its certificate is out of date, is not from a trusted signer, or is not for this host "
            "name; --ca names the signers to trust";
    } else if (result == CURLE_SSL_CACERT_BADFILE) {
        response.error = "the certificates to trust cannot be read; --ca takes a PEM file";
    } else {
        response.error = curl_easy_strerror(result);
        response.lacks_tls = result == CURLE_COULDNT_CONNECT || result == CURLE_SSL_CONNECT_ERROR;
    }
}

// We follow redirects ourselves, because each step has its own headers and its own check.
void send(const HttpRequest& request, HttpResponse& response) {
    constexpr int most_redirects = 10;
    static const CURLcode initialised = curl_global_init(CURL_GLOBAL_DEFAULT);
    const Owned<CURL, curl_easy_cleanup> handle(initialised == CURLE_OK ? curl_easy_init()
                                                                        : nullptr);
    Exchange exchange{request, response, handle.get()};
    set_up(exchange);
    std::optional<AddressGuard> guard;
    if (request.private_hosts) {
        guard.emplace(handle.get(), *request.private_hosts);
    }

    const Instant began = monotonic_now();
    std::string url = request.url;
    bool has_body = request.method != "GET";
    for (int redirects = 0; redirects <= most_redirects; ++redirects) {
        const CURLcode result = !guard || guard->begin(url_part(url, CURLUPART_HOST))
                                    ? transfer(exchange, url, began)
                                    : CURLE_COULDNT_CONNECT;
        const std::string next = result == CURLE_OK ? follow_redirect(exchange, has_body) : "";
        if (next.empty()) {
            response.is_forbidden =
                result == CURLE_COULDNT_CONNECT && guard && guard->has_refused();
            report(result, exchange);
            return;
        }
        if (url_part(url, CURLUPART_SCHEME) == "https" &&
            url_part(next, CURLUPART_SCHEME) != "https") {
            response.error = "it redirects from HTTPS to an address that is not secure";
            return;
        }
        url = next;
    }
    response.error = "it redirects more than 10 times";
}

}  // namespace

VITRINE_EXPORT_MODULE(HttpModule, send);

}  // namespace vitrine::runtime
