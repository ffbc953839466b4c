#include "runtime/uploads/incoming_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

#include "base/file.h"
#include "runtime/net/credentials.h"
#include "runtime/net/web.h"
#include "runtime/state/folder_lock.h"

namespace vitrine::runtime {

namespace fs = std::filesystem;

// The reserve is for the system's logs and updates, and for the sign's own layouts and caches.
uint64_t room_for_uploads(const fs::path& folder) {
    constexpr uint64_t largest_reserve = uint64_t{256} << 20;
    fs::path existing = absolute(folder);
    while (!exists(existing)) {
        existing = existing.parent_path();
    }
    const fs::space_info disk = fs::space(existing);
    const uint64_t reserve = std::min<uint64_t>(disk.capacity / 10, largest_reserve);
    return disk.available - std::min<uint64_t>(disk.available, reserve);
}

void require_room(const fs::path& folder, uint64_t bytes) {
    if (bytes > room_for_uploads(folder)) {
        throw Refusal(507, "the sign has no room for this file; remove some others first");
    }
}

void remove_abandoned_uploads(const fs::path& folder) {
    if (std::error_code ignored; !exists(folder, ignored)) {
        return;
    }
    const FolderLock lock(folder);
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
        const UniqueFd file(open(entry.path().c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
        if (flock(file.get(), LOCK_EX | LOCK_NB) == 0) {
            unlink(entry.path().c_str());
        }
    }
}

IncomingFile::IncomingFile(const fs::path& folder) : path_(folder / random_hex(16)) {
    const FolderLock lock(folder);
    file_ = create_file(path_);
    flock(file_.get(), LOCK_EX);
}

IncomingFile::~IncomingFile() {
    if (!path_.empty()) {
        unlink(path_.c_str());
    }
}

// Other uploads take room too, and a request need not give its length.
void IncomingFile::append(std::string_view bytes) {
    constexpr int mib = 20;
    if (size_ == 0 || (size_ + bytes.size()) >> mib != size_ >> mib) {
        require_room(path_, bytes.size());
    }
    write_all(file_, bytes, "the upload");
    size_ += bytes.size();
}

void IncomingFile::flush() const {
    flush_to_disk(path_);
}

void IncomingFile::move_to(const fs::path& target) {
    make_folder(target.parent_path());
    fs::rename(path_, target);
    path_.clear();
    flush_to_disk(target.parent_path());
}

}  // namespace vitrine::runtime
