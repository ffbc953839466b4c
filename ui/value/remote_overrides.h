#pragma once

#include <memory>
#include <vector>

#include "ui/value/session_state.h"

namespace vitrine::ui {

struct Slide;

// What a screen shows so that its owner can pair a browser with it.
struct PairingNotice {
    std::string address;       // such as https://192.168.1.20/; empty while there is no network
    std::string name_address;  // such as https://shop.local/
    std::string code;          // empty during the pause after too many wrong ones
    std::string fingerprint;   // empty without TLS

    bool operator==(const PairingNotice&) const = default;
};

// The slides that the owner has uploaded, under the name of each list.
using OwnerPlaylists = std::map<std::string, std::shared_ptr<const std::vector<Slide>>>;

// What an operator has asked of a sign from afar.
struct RemoteOverrides {
    Variables variables;        // in place of their first values; a visitor's own come before them
    PageChoice page;            // before all others
    std::string message;        // above everything
    std::optional<bool> power;  // in place of the schedule
    OwnerPlaylists playlists;
    std::optional<PairingNotice> pairing;

    bool operator==(const RemoteOverrides&) const = default;
};

}  // namespace vitrine::ui
