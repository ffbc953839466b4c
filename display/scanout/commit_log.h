#pragma once

#include <filesystem>

#include "display/scanout/scanout.h"

namespace vitrine::scanout {

// commits.jsonl in a capture folder. Its times count from when the log was opened.
class CommitLog {
public:
    // Makes the folder. Throws BadInput.
    explicit CommitLog(const std::filesystem::path& folder);

    void record(const Frame& frame, const std::string& connector_name);

private:
    UniqueFd file_;
    Instant start_ = monotonic_now();
};

}  // namespace vitrine::scanout
