#pragma once

#include "ui/web/protocol/channel.h"

namespace vitrine::browser {

// The browser's end of the channel.
class SignLink {
public:
    explicit SignLink(int socket) : socket_(socket) {}

    [[nodiscard]] int fd() const { return socket_; }

    void send(web::Packet::Type type, std::string text) const {
        web::send_packet(socket_, {.type = type, .text = std::move(text)});
    }

    // Nothing is mended in place. The sign starts another process when its back-off allows.
    [[noreturn]] void fail(std::string cause) const {
        send(web::Packet::Type::failure, std::move(cause));
        _exit(0);
    }

private:
    int socket_;
};

}  // namespace vitrine::browser
