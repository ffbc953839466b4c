#pragma once

#include <filesystem>
#include <optional>
#include <string>

// The files of an author, as the preview's editor reads and writes them.
namespace vitrine::runtime {

inline constexpr size_t max_edited_kib = 256;

struct TextFile {
    std::string text;      // It is UTF-8, and its lines end with LF.
    std::string revision;  // It changes with the content, and is empty if there is no such file.
    std::string refusal;   // It says why the file cannot be edited, or is empty.
};

[[nodiscard]] TextFile read_text_file(const std::filesystem::path& path);

// Replaces the file atomically, and keeps its encoding, line ends, owner and permissions. It
// follows a symbolic link. Returns the new revision, or nothing if the file is no longer at
// `revision`. Throws std::runtime_error.
[[nodiscard]] std::optional<std::string> save_text_file(const std::filesystem::path& path,
                                                        const std::string& text,
                                                        const std::string& revision);

}  // namespace vitrine::runtime
