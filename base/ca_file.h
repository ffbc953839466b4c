#pragma once

#include <string>

namespace vitrine {

// The certificates that --ca names, which every connection trusts in place of the system's. It is
// empty without that flag, and is set before any thread starts. A module has a copy of its own, and
// so must be handed this one.
[[nodiscard]] inline std::string& ca_file() {
    static std::string file;
    return file;
}

}  // namespace vitrine
