#include <curl/curl.h>
#include <strings.h>

#include "base/module.h"
#include "base/owned.h"
#include "runtime/net/http_module.h"

namespace vitrine::runtime {
namespace {

struct Exchange {
    const HttpRequest& request;
    HttpResponse& response;
    CURL* curl;
    uint64_t received = 0;
};

// The page that comes with an error is no part of the file.
bool pass_on(Exchange& exchange, std::string_view part) {
    long status = 0;
    curl_easy_getinfo(exchange.curl, CURLINFO_RESPONSE_CODE, &status);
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
    if (exchange.response.body.size() + count > exchange.request.max_bytes) {
        return 0;
    }
    exchange.response.body.append(bytes, count);
    return count;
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

void send(const HttpRequest& request, HttpResponse& response) {
    static const CURLcode initialised = curl_global_init(CURL_GLOBAL_DEFAULT);
    const Owned<CURL, curl_easy_cleanup> handle(initialised == CURLE_OK ? curl_easy_init()
                                                                        : nullptr);
    CURL* const curl = handle.get();
    Owned<curl_slist, curl_slist_free_all> headers;
    for (const std::string& header : request.headers) {
        headers.reset(curl_slist_append(headers.release(), header.c_str()));
    }

    Exchange exchange{request, response, curl};
    curl_easy_setopt(curl, CURLOPT_URL, request.url.c_str());
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers.get());
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "Vitrine");
    curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_REDIR_PROTOCOLS_STR,
                     strncasecmp(request.url.c_str(), "https", 5) == 0 ? "https" : "http,https");
    curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, request.follow_redirects ? 1L : 0L);
    curl_easy_setopt(curl, CURLOPT_MAXREDIRS, 5L);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, request.timeout_ms);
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
    }
    if (request.method != "GET") {
        curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, request.method.c_str());
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, request.body.c_str());
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE, static_cast<long>(request.body.size()));
    }

    const CURLcode result = curl_easy_perform(curl);
    if (result == CURLE_WRITE_ERROR || result == CURLE_FILESIZE_EXCEEDED) {
        response.error =
            "it is larger than the limit of " + std::to_string(request.max_bytes >> 20) + " MiB";
    } else if (result == CURLE_PEER_FAILED_VERIFICATION) {
        response.error =
            "its certificate is out of date, is not from a trusted signer, or is not for this host "
            "name";
    } else if (result != CURLE_OK) {
        response.error = curl_easy_strerror(result);
    } else {
        curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &response.status);
        response.etag = header_named(curl, "ETag");
        response.last_modified = header_named(curl, "Last-Modified");
        response.content_type = header_named(curl, "Content-Type");
    }
}

}  // namespace

VITRINE_EXPORT_MODULE(HttpModule, send);

}  // namespace vitrine::runtime
