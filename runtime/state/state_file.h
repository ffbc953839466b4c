#pragma once

#include <filesystem>
#include <functional>

#include "runtime/net/json.h"

// JSON objects on the disk that carry the version of their format.
namespace vitrine::runtime {

// Calls `take` with the content, unless there is no such file. Throws std::runtime_error, which
// names the file, if it cannot be read, has another version, or lacks what `take` looks for.
void read_state_file(const std::filesystem::path& path, int version,
                     const std::function<void(const Json&)>& take);

// A power cut leaves the old content or the new. Throws std::system_error.
void write_state_file(const std::filesystem::path& path, int version, const Json& content);

}  // namespace vitrine::runtime
