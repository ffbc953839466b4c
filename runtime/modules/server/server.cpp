#include <microhttpd.h>
#include <netdb.h>
#include <netinet/in.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <system_error>
#include <vector>

#include "base/module.h"
#include "base/owned.h"
#include "runtime/modules/server/self_signed.h"

namespace vitrine::runtime {
namespace {

// A sign starts before the network, so it may bind an address that it does not have yet.
UniqueFd listen_on(const std::string& host, const std::string& port) {
    const addrinfo hints{.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    if (getaddrinfo(host.c_str(), port.c_str(), &hints, &found) != 0) {
        throw std::runtime_error("cannot listen on " + host + ": it is not an address");
    }
    const Owned<addrinfo, freeaddrinfo> address(found);
    UniqueFd fd(socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
    const int on = 1;
    setsockopt(fd.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    setsockopt(fd.get(), IPPROTO_IP, IP_FREEBIND, &on, sizeof on);
    if (!fd || bind(fd.get(), address->ai_addr, address->ai_addrlen) != 0 ||
        listen(fd.get(), WebServer::most_connections) != 0) {
        throw std::system_error(errno, std::generic_category(),
                                "cannot listen on " + host + ", port " + port);
    }
    return fd;
}

uint16_t port_of(const UniqueFd& fd) {
    sockaddr_in6 address{};  // IPv4's has its port in the same place
    socklen_t size = sizeof address;
    getsockname(fd.get(), reinterpret_cast<sockaddr*>(&address), &size);
    return ntohs(address.sin6_port);
}

std::map<std::string, std::string> values_of(MHD_Connection* connection, MHD_ValueKind kind) {
    std::map<std::string, std::string> all;
    const auto add = [](void* context, MHD_ValueKind, const char* name, const char* value) {
        std::string key = name;
        std::transform(key.begin(), key.end(), key.begin(),
                       [](unsigned char letter) { return std::tolower(letter); });

        // Repeated headers are joined, so that a second Host cannot hide behind the first.
        std::string& joined = (*static_cast<decltype(all)*>(context))[key];
        joined += std::string(joined.empty() ? "" : ", ") + (value != nullptr ? value : "");
        return MHD_YES;
    };
    MHD_get_connection_values(connection, kind, add, &all);
    return all;
}

// %00 would cut a path short. Another control character in its place gets the path refused.
size_t unescape(void* /*context*/, MHD_Connection* /*connection*/, char* text) {
    const size_t size = MHD_http_unescape(text);
    std::replace(text, text + size, '\0', '\x1a');
    return size;
}

MHD_Result respond(MHD_Connection* connection, WebResponse response) {
    const Owned<MHD_Response, MHD_destroy_response> made(MHD_create_response_from_buffer(
        response.body.size(), response.body.data(), MHD_RESPMEM_MUST_COPY));
    if (!response.content_type.empty()) {
        response.headers["Content-Type"] = response.content_type;
    }
    response.headers["Cache-Control"] = "no-store";
    response.headers["X-Content-Type-Options"] = "nosniff";
    for (const auto& [name, value] : response.headers) {
        MHD_add_response_header(made.get(), name.c_str(), value.c_str());
    }
    return MHD_queue_response(connection, response.status, made.get());
}

// libmicrohttpd says why it cannot start only in its log. What it says on its own threads, about
// single connections, is not kept.
thread_local std::string* start_failure = nullptr;

[[gnu::format(printf, 2, 0)]] void keep_first_message(void* /*context*/, const char* format,
                                                      va_list arguments) {
    if (start_failure != nullptr && start_failure->empty()) {
        std::array<char, 256> text{};
        std::vsnprintf(text.data(), text.size(), format, arguments);
        *start_failure = text.data();
        start_failure->erase(start_failure->find_last_not_of(".\n") + 1);
    }
}

[[noreturn]] void fail_to_start(const std::string& cause) {
    constexpr std::string_view about_files = "x509 certificate/key: ";
    if (const size_t at = cause.find(about_files); at != std::string::npos) {
        throw std::invalid_argument("--tls-cert and --tls-key cannot be used (" +
                                    cause.substr(at + about_files.size()) +
                                    "); they must be PEM files, and a pair, with no password");
    }
    throw std::runtime_error("libmicrohttpd could not start" + (cause.empty() ? "" : ": " + cause));
}

class Daemon : public WebServer {
public:
    explicit Daemon(ServerOptions options) : options_(std::move(options)) {
        UniqueFd socket = listen_on(options_.host, options_.port);
        port_ = port_of(socket);
        std::vector<MHD_OptionItem> items{
            {MHD_OPTION_LISTEN_SOCKET, socket.release(), nullptr},
            {MHD_OPTION_CONNECTION_LIMIT, most_connections, nullptr},
            {MHD_OPTION_PER_IP_CONNECTION_LIMIT, most_from_one_address, nullptr},
            {MHD_OPTION_CONNECTION_TIMEOUT, most_silent_seconds, nullptr},
            {MHD_OPTION_NOTIFY_COMPLETED, reinterpret_cast<intptr_t>(&forget), nullptr},
            {MHD_OPTION_UNESCAPE_CALLBACK, reinterpret_cast<intptr_t>(&unescape), nullptr},
        };
        unsigned flags = MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION |
                         MHD_USE_ITC | MHD_USE_ERROR_LOG;
        if (!options_.certificate.empty()) {
            flags |= MHD_USE_TLS;
            items.push_back({MHD_OPTION_HTTPS_MEM_CERT, 0, options_.certificate.data()});
            items.push_back({MHD_OPTION_HTTPS_MEM_KEY, 0, options_.key.data()});
            items.push_back({MHD_OPTION_HTTPS_PRIORITIES, 0,
                             const_cast<char*>("NORMAL:-VERS-TLS1.0:-VERS-TLS1.1")});
        }
        items.push_back({MHD_OPTION_END, 0, nullptr});
        std::string cause;
        start_failure = &cause;
        daemon_.reset(MHD_start_daemon(flags, 0, nullptr, nullptr, serve, this,
                                       MHD_OPTION_EXTERNAL_LOGGER, keep_first_message, nullptr,
                                       MHD_OPTION_ARRAY, items.data(), MHD_OPTION_END));
        start_failure = nullptr;
        if (!daemon_) {
            fail_to_start(cause);
        }
    }

    [[nodiscard]] uint16_t port() const override { return port_; }

private:
    // It is called for the headers, for each part of the body, and once more at the end.
    static MHD_Result serve(void* self, MHD_Connection* connection, const char* path,
                            const char* method, const char* /*version*/, const char* part,
                            size_t* part_size, void** state) {
        auto* handler = static_cast<RequestHandler*>(*state);
        if (handler == nullptr) {
            constexpr int behind_the_frames = 10;
            setpriority(PRIO_PROCESS, gettid(), behind_the_frames);
            const WebRequest request{method, path, values_of(connection, MHD_GET_ARGUMENT_KIND),
                                     values_of(connection, MHD_HEADER_KIND)};
            *state = handler =
                new RequestHandler(static_cast<Daemon*>(self)->options_.receive(request));
            return handler->take ? MHD_YES : respond(connection, handler->answer());
        }
        if (*part_size > 0) {
            return handler->take && handler->take({part, std::exchange(*part_size, 0)}) ? MHD_YES
                                                                                        : MHD_NO;
        }
        return respond(connection, handler->answer());
    }

    static void forget(void* /*self*/, MHD_Connection* /*connection*/, void** state,
                       MHD_RequestTerminationCode /*why*/) {
        delete static_cast<RequestHandler*>(std::exchange(*state, nullptr));
    }

    ServerOptions options_;
    uint16_t port_ = 0;
    Owned<MHD_Daemon, MHD_stop_daemon> daemon_;
};

std::unique_ptr<WebServer> open_server(ServerOptions options) {
    return std::make_unique<Daemon>(std::move(options));
}

}  // namespace

VITRINE_EXPORT_MODULE(ServerModule, open_server, make_self_signed);

}  // namespace vitrine::runtime
