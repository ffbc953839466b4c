#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

#include "base/owned.h"

namespace vitrine {

// Its message gives the cause alone: the caller knows the name that the user typed.
class FileError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

[[nodiscard]] std::string errno_text(int error);

// Opens a regular file, and never blocks on a pipe or a device. Throws FileError.
[[nodiscard]] UniqueFd open_regular_file(const std::filesystem::path& path);

// Throws FileError, without reading the rest, for a file longer than `limit_mib`.
[[nodiscard]] std::string read_file(const std::filesystem::path& path, size_t limit_mib);
[[nodiscard]] std::string read_file(const UniqueFd& file, size_t limit_mib);

// Returns a string that changes only if the file is replaced or its content changes.
[[nodiscard]] std::string file_identity(const UniqueFd& file);

// These three throw std::system_error. `flush_to_disk` takes a folder too.
[[nodiscard]] UniqueFd create_file(const std::filesystem::path& path);
void write_all(const UniqueFd& file, std::string_view bytes, const std::string& name);
void flush_to_disk(const std::filesystem::path& path);

enum class Durability { survives_crash, survives_power_cut };

// Readers see the old content or the new, never a part. A path that is not a regular file, such
// as /dev/stdout, is written in place. Throws std::system_error.
void replace_file(const std::filesystem::path& path, std::string_view content,
                  Durability durability = Durability::survives_crash);

}  // namespace vitrine
