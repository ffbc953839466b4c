#include "runtime/state/folder_lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <system_error>

#include "base/file.h"

namespace vitrine::runtime {

void make_folder(const std::filesystem::path& folder) {
    std::filesystem::path parent;
    for (const std::filesystem::path& name : absolute(folder)) {
        const std::filesystem::path step = parent / name;
        if (!is_directory(step)) {
            if (mkdir(step.c_str(), 0700) != 0 && errno != EEXIST) {
                throw std::system_error(errno, std::generic_category(),
                                        "cannot make " + step.string());
            }
            flush_to_disk(parent);
        }
        parent = step;
    }
}

FolderLock::FolderLock(const std::filesystem::path& folder) {
    make_folder(folder);
    folder_ = UniqueFd(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (!folder_ || flock(folder_.get(), LOCK_EX) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot lock " + folder.string());
    }
}

}  // namespace vitrine::runtime
