#pragma once

#include <functional>

#include "runtime/deploy/bundle.h"

namespace vitrine::runtime {

// The bundle that a fleet's operator wants shown. This announcement is not signed, so it is trusted
// only to say where to look.
struct DesiredRelease {
    Release release;
    std::string url;
    uint64_t size = 0;
};

// Fetches the part of the bundle that `file` still lacks, and tells `on_progress` each new
// percentage. On a failure it throws std::runtime_error, and keeps what has arrived.
void download_bundle(const DesiredRelease& desired, const std::filesystem::path& file,
                     const std::string& ca_file, const std::atomic<bool>& cancelled,
                     const std::function<void(int)>& on_progress);

}  // namespace vitrine::runtime
