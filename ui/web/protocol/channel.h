#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/owned.h"
#include "display/geometry/rect.h"

// A sign and a browser process speak over one SOCK_SEQPACKET socket, about one page. The sign sends
// `open` first. The browser then sends a `frame` whenever the picture has changed, and leaves the
// SharedPicture alone until the sign answers `next_frame`. Either side ends by closing the socket.
namespace vitrine::web {

// Raise this whenever a packet or the PageRequest changes its meaning.
inline constexpr int protocol_version = 1;

struct Packet {
    // The first three keep their values in every version.
    enum class Type : int32_t {
        open,     // carries the descriptors of the request and the picture; `amount` is the version
        failure,  // `text` is the cause, and the browser then exits
        note,     // `text` is for the log
        frame,    // `text` has a byte for each tile, which is not zero if the tile has changed
        next_frame,
        touch_down,
        touch_move,
        touch_up,
        mouse_down,
        mouse_move,
        mouse_up,
        wheel,  // by `amount` pixels, downward
        key,    // `text` is typed; "\n", "\t" and "\b" are Enter, Tab and Backspace
    };

    Type type = Type::open;
    Point at;  // in the picture's pixels
    int32_t amount = 0;
    std::string text;
};

// Never blocks. Returns false if the other side has gone, or is too far behind.
bool send_packet(int socket, const Packet& packet, std::span<const int> descriptors = {});

// Call it when the socket is readable. It returns nothing once the other side has gone, or has
// sent something that is no packet. Descriptors are accepted only if there is a place for them.
[[nodiscard]] std::optional<Packet> receive_packet(int socket,
                                                   std::vector<UniqueFd>* descriptors = nullptr);

}  // namespace vitrine::web
