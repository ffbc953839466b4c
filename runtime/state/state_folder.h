#pragma once

#include <filesystem>
#include <string>

namespace vitrine::runtime {

// Where the owner's uploads and settings lie under --state. Signs that share the folder share
// all of them but the variables.
struct StateFolder {
    std::filesystem::path root;
    std::string sign;  // the name of the sign's own file, without its ending

    [[nodiscard]] std::filesystem::path playlists() const { return root / "playlists"; }
    [[nodiscard]] std::filesystem::path replacements() const { return root / "files"; }
    [[nodiscard]] std::filesystem::path incoming() const { return root / "incoming"; }
    [[nodiscard]] std::filesystem::path access() const { return root / "access"; }
    [[nodiscard]] std::filesystem::path browsers() const { return access() / "browsers.json"; }
    [[nodiscard]] std::filesystem::path pairing_request() const { return root / "pair-request"; }

    [[nodiscard]] std::filesystem::path variables() const {
        return root / "variables" / (sign + ".json");
    }
};

}  // namespace vitrine::runtime
