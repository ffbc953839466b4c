#include "ui/web/protocol/channel.h"

#include <sys/socket.h>

#include <array>
#include <cerrno>
#include <cstring>

namespace vitrine::web {
namespace {

constexpr size_t most_text_bytes = 4096;
constexpr size_t most_descriptors = 2;

struct PacketHeader {
    Packet::Type type;
    Point at;
    int32_t amount;
};

struct alignas(cmsghdr) ControlBuffer {
    std::array<char, CMSG_SPACE(most_descriptors * sizeof(int))> bytes{};
};

}  // namespace

bool send_packet(int socket, const Packet& packet, std::span<const int> descriptors) {
    PacketHeader header{packet.type, packet.at, packet.amount};
    std::string text = packet.text.substr(0, most_text_bytes);
    std::array<iovec, 2> parts{{{&header, sizeof header}, {text.data(), text.size()}}};
    msghdr message{.msg_iov = parts.data(), .msg_iovlen = parts.size()};

    ControlBuffer control;
    if (!descriptors.empty() && descriptors.size() <= most_descriptors) {
        message.msg_control = control.bytes.data();
        message.msg_controllen = CMSG_SPACE(descriptors.size_bytes());
        cmsghdr* const rights = CMSG_FIRSTHDR(&message);
        rights->cmsg_level = SOL_SOCKET;
        rights->cmsg_type = SCM_RIGHTS;
        rights->cmsg_len = CMSG_LEN(descriptors.size_bytes());
        std::memcpy(CMSG_DATA(rights), descriptors.data(), descriptors.size_bytes());
    }
    return sendmsg(socket, &message, MSG_DONTWAIT | MSG_NOSIGNAL) > 0;
}

std::optional<Packet> receive_packet(int socket, std::vector<UniqueFd>* descriptors) {
    PacketHeader header{};
    std::string text(most_text_bytes, '\0');
    std::array<iovec, 2> parts{{{&header, sizeof header}, {text.data(), text.size()}}};
    msghdr message{.msg_iov = parts.data(), .msg_iovlen = parts.size()};

    ControlBuffer control;
    if (descriptors != nullptr) {
        message.msg_control = control.bytes.data();
        message.msg_controllen = control.bytes.size();
    }
    ssize_t size = recvmsg(socket, &message, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);

    // A peer that left packets unread causes this error once. Its own last packets follow.
    if (size < 0 && errno == ECONNRESET) {
        size = recvmsg(socket, &message, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
    }
    if (size < static_cast<ssize_t>(sizeof header)) {
        return std::nullopt;
    }
    if (const cmsghdr* const rights = CMSG_FIRSTHDR(&message);
        descriptors != nullptr && rights != nullptr && rights->cmsg_type == SCM_RIGHTS) {
        std::array<int, most_descriptors> received{};
        const size_t bytes = rights->cmsg_len - CMSG_LEN(0);
        std::memcpy(received.data(), CMSG_DATA(rights), bytes);
        for (const int fd : std::span(received).first(bytes / sizeof(int))) {
            descriptors->emplace_back(fd);
        }
    }
    text.resize(size - sizeof header);
    return Packet{header.type, header.at, header.amount, std::move(text)};
}

}  // namespace vitrine::web
