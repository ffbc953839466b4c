#include "runtime/modules/http/address_guard.h"

#include <netdb.h>
#include <strings.h>

#include <algorithm>

#include "base/environment.h"
#include "runtime/modules/http/url.h"

namespace vitrine::runtime {
namespace {

std::vector<IpAddress> resolve(const std::string& host) {
    if (const std::optional<IpAddress> literal = IpAddress::parse(host)) {
        return {*literal};
    }
    addrinfo* first = nullptr;
    const addrinfo hints{.ai_socktype = SOCK_STREAM};
    if (getaddrinfo(host.c_str(), nullptr, &hints, &first) != 0) {
        return {};
    }
    const Owned<addrinfo, freeaddrinfo> owned(first);
    std::vector<IpAddress> all;
    for (const addrinfo* one = first; one != nullptr; one = one->ai_next) {
        all.push_back(IpAddress::of(*one->ai_addr).value_or(IpAddress()));
    }
    return all;
}

}  // namespace

AddressGuard::AddressGuard(CURL* curl, std::vector<std::string> allowed)
    : allowed_(std::move(allowed)) {
    curl_easy_setopt(curl, CURLOPT_OPENSOCKETFUNCTION, open_socket);
    curl_easy_setopt(curl, CURLOPT_OPENSOCKETDATA, this);
    if (environment_variable("no_proxy") == "*") {
        return;
    }
    for (const char* name :
         {"http_proxy", "https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"}) {
        if (const std::string proxy(environment_variable(name)); !proxy.empty()) {
            constexpr int default_port = 1080;  // libcurl's, for a proxy
            const auto port =
                static_cast<int>(std::strtol(url_part(proxy, CURLUPART_PORT).c_str(), nullptr, 10));
            for (const IpAddress& address : resolve(url_part(proxy, CURLUPART_HOST))) {
                proxies_.insert(proxies_.end(), {{address, port}, {address, default_port}});
            }
        }
    }
}

// A proxy resolves the name itself, so all that we can judge is what the name means here.
bool AddressGuard::begin(const std::string& host) {
    host_is_allowed_ = std::ranges::any_of(allowed_, [&](const std::string& name) {
        return strcasecmp(name.c_str(), host.c_str()) == 0;
    });
    has_refused_ = !host_is_allowed_ && !proxies_.empty() &&
                   !std::ranges::all_of(resolve(host),
                                        [&](const IpAddress& address) { return admits(address); });
    return !has_refused_;
}

bool AddressGuard::admits(const IpAddress& address) const {
    return host_is_allowed_ || address.is_public() ||
           std::ranges::any_of(allowed_, [&](const std::string& entry) {
               const std::optional<IpNetwork> network = IpNetwork::parse(entry);
               return network && network->contains(address);
           });
}

curl_socket_t AddressGuard::open_socket(void* context, curlsocktype /*purpose*/,
                                        curl_sockaddr* target) {
    AddressGuard& guard = *static_cast<AddressGuard*>(context);
    const std::optional<IpAddress> address = IpAddress::of(target->addr);

    // Both families keep the port in the same place.
    const int port = ntohs(reinterpret_cast<const sockaddr_in*>(&target->addr)->sin_port);
    const auto is_target = [&](const Proxy& proxy) {
        return proxy.address == address && proxy.port == port;
    };
    if (!address || (!guard.admits(*address) && std::ranges::none_of(guard.proxies_, is_target))) {
        guard.has_refused_ = true;
        return CURL_SOCKET_BAD;
    }
    return socket(target->family, target->socktype | SOCK_CLOEXEC, target->protocol);
}

}  // namespace vitrine::runtime
