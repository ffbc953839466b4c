#pragma once

#include <filesystem>
#include <string_view>

#include "base/owned.h"

namespace vitrine::runtime {

inline constexpr uint64_t most_upload_bytes = uint64_t{2} << 30;

// How much may be uploaded to the disk of `folder`, which is its free space less a reserve.
[[nodiscard]] uint64_t room_for_uploads(const std::filesystem::path& folder);

// Throws a Refusal unless there is that much room.
void require_room(const std::filesystem::path& folder, uint64_t bytes);

// Removes the uploads that a crash or a power cut has left half done.
void remove_abandoned_uploads(const std::filesystem::path& folder);

// An upload on its way to the disk. It is removed again unless it has been moved to its place.
class IncomingFile : NonCopyable {
public:
    // These throw std::system_error, and `append` a Refusal when the room runs out.
    explicit IncomingFile(const std::filesystem::path& folder);
    ~IncomingFile();

    void append(std::string_view bytes);

    // Waits until the content is on the disk, which can take long. `move_to` needs that first.
    void flush() const;
    void move_to(const std::filesystem::path& target);

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] uint64_t size() const { return size_; }

private:
    std::filesystem::path path_;
    UniqueFd file_;  // It is locked, which tells this upload from an abandoned one.
    uint64_t size_ = 0;
};

}  // namespace vitrine::runtime
