#pragma once

#include <functional>

#include "runtime/deploy/bundle.h"

namespace vitrine::runtime {

// A bundle that a fleet wants shown. Nothing in it is signed, so it is only believed as far as
// where to look.
struct DesiredRelease {
    Release release;
    std::string url;
    uint64_t size = 0;
};

// Fetches what `file` still lacks of it, and tells `on_progress` each new percentage. Throws
// std::runtime_error, and keeps what has come.
void download_bundle(const DesiredRelease& desired, const std::filesystem::path& file,
                     const std::string& ca_file, const std::atomic<bool>& cancelled,
                     const std::function<void(int)>& on_progress);

}  // namespace vitrine::runtime
