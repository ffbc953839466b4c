#pragma once

#include <curl/curl.h>

#include <string>
#include <vector>

#include "base/ip_address.h"

namespace vitrine::runtime {

// Keeps a request away from private addresses. It judges the address of each socket that libcurl
// opens, so neither a redirect nor a name that resolves differently the second time gets past it.
class AddressGuard {
public:
    // `allowed` holds names, addresses and networks. The guard must outlive the transfers.
    AddressGuard(CURL* curl, std::vector<std::string> allowed);

    // Call this before each transfer. It returns false for a host that a proxy must not be asked
    // for.
    [[nodiscard]] bool begin(const std::string& host);

    [[nodiscard]] bool has_refused() const { return has_refused_; }

private:
    struct Proxy {
        IpAddress address;
        int port = 0;
    };

    static curl_socket_t open_socket(void* context, curlsocktype purpose, curl_sockaddr* target);
    [[nodiscard]] bool admits(const IpAddress& address) const;

    std::vector<std::string> allowed_;
    std::vector<Proxy> proxies_;
    bool host_is_allowed_ = false;
    bool has_refused_ = false;
};

}  // namespace vitrine::runtime
