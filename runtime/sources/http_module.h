#pragma once

#include <atomic>
#include <string>
#include <vector>

namespace vitrine::runtime {

struct HttpRequest {
    std::string url;
    std::vector<std::string> headers;  // "Name: value"
    bool follow_redirects = true;
    long timeout_ms = 0;
    size_t max_bytes = 0;  // of the body, once decompressed
    const std::atomic<bool>* cancelled = nullptr;
    std::string method = "GET";
    std::string body;
};

struct HttpResponse {
    std::string error;  // if there was no answer. It never holds a part of the request
    long status = 0;
    std::string body;
    std::string etag;
    std::string last_modified;
    std::string content_type;
};

// What the module "http" exports.
struct HttpModule {
    void (*send)(const HttpRequest& request, HttpResponse& response);
};

}  // namespace vitrine::runtime
