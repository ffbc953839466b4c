#include "runtime/pairing/pairing.h"

#include <fcntl.h>
#include <fmt/core.h>

#include "base/file.h"
#include "base/strings.h"
#include "runtime/sign/host_addresses.h"

namespace vitrine::runtime {
namespace {

// A sign that is meant to have no network must not carry the notice for years.
constexpr std::chrono::minutes offline_notice_time{2};

// An address that a machine gave itself, for want of DHCP, is the last choice.
std::string reachable_host(const std::string& bound, const HostAddresses& host) {
    if (bound != "0.0.0.0" && bound != "::") {
        return bound;
    }
    std::string self_assigned;
    for (const std::string& address : host.addresses) {
        if (address.starts_with("169.254.")) {
            self_assigned = address;
        } else if (bound == "::" || address.find(':') == std::string::npos) {
            return address;
        }
    }
    return self_assigned;
}

std::string url_of(const std::string& host, const ServerAddress& server) {
    const bool has_tls = !server.fingerprint.empty();
    const std::string& port = server.endpoint.port;
    return fmt::format("{}://{}{}/", has_tls ? "https" : "http",
                       host.find(':') == std::string::npos ? host : '[' + host + ']',
                       port == (has_tls ? "443" : "80") ? "" : ':' + port);
}

}  // namespace

// Root writes into a folder that the sign's user owns, so no link is followed.
void request_pairing(const StateFolder& state) {
    const UniqueFd file(
        open(state.pairing_request().c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644));
    if (!file && errno != EEXIST) {
        throw BadInput({}, fmt::format("cannot write in {}: {}; run this as root, with the sign's "
                                       "--state folder",
                                       quote(state.root.string()), errno_text(errno)));
    }
}

Pairing::Pairing(StateFolder state) : state_(std::move(state)), browsers_(state_.browsers()) {
    events_.add(watcher_.fd());
    watcher_.watch({state_.pairing_request(), state_.browsers()});
    read_browsers();
    take_request();
}

void Pairing::set_server(ServerAddress server) {
    server_ = std::move(server);
    find_addresses();
}

// A list that cannot be read counts as having browsers, so that no passer-by can pair.
void Pairing::read_browsers() {
    try {
        code_.set_paired(!browsers_.all().empty());
        problem_.clear();
    } catch (const std::runtime_error& error) {
        code_.set_paired(true);
        problem_ = error.what();
    }
}

void Pairing::take_news() {
    if (watcher_.take_change()) {
        read_browsers();
        take_request();
    }
    if (address_changes_ && drain(address_changes_.get())) {
        find_addresses();
    }
}

std::optional<Instant> Pairing::step(Instant now) {
    const std::optional<Instant> code_end = code_.step(now);
    if (!code_end) {
        address_changes_ = {};
        notice_.reset();
        return std::nullopt;
    }
    if (!address_changes_) {
        address_changes_ = watch_addresses();
        events_.add(address_changes_.get());
        find_addresses();
        offline_notice_end_ = now + offline_notice_time;
    }

    const bool is_offline = addresses_.address.empty();
    if (is_offline && now >= offline_notice_end_) {
        notice_.reset();
        return code_end;
    }
    notice_ = addresses_;
    notice_->code = is_offline ? "" : code_.digits();
    return is_offline ? std::min(*code_end, offline_notice_end_) : code_end;
}

void Pairing::take_request() {
    if (unlink(state_.pairing_request().c_str()) == 0) {
        code_.offer(monotonic_now());
    }
}

void Pairing::find_addresses() {
    const HostAddresses host = this_host();
    const std::string address = reachable_host(server_.endpoint.host, host);
    addresses_ = {
        .address = address.empty() ? "" : url_of(address, server_),
        .name_address = server_.endpoint.is_loopback() ? "" : url_of(host.local_name(), server_),
        .fingerprint = server_.fingerprint,
    };
}

}  // namespace vitrine::runtime
