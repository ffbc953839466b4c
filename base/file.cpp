#include "base/file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <array>
#include <system_error>

namespace vitrine {
namespace {

UniqueFd try_to_create(const std::filesystem::path& path) {
    return UniqueFd(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
}

void require_written(bool written, const std::string& name) {
    if (!written) {
        throw std::system_error(errno, std::generic_category(), "cannot write " + name);
    }
}

bool try_to_write(const UniqueFd& file, std::string_view content) {
    while (!content.empty()) {
        const ssize_t written = write(file.get(), content.data(), content.size());
        if (written < 0 && errno != EINTR) {
            return false;
        }
        content.remove_prefix(std::max<ssize_t>(written, 0));
    }
    return true;
}

bool write_file(const std::filesystem::path& path, std::string_view content, bool flush = false) {
    const UniqueFd file = try_to_create(path);
    return file && try_to_write(file, content) && (!flush || fsync(file.get()) == 0);
}

// Until its folder is on the disk, a rename can be lost, or be overtaken by a later change.
void flush_folder_of(const std::filesystem::path& path) {
    fsync(UniqueFd(open((path.parent_path() / ".").c_str(), O_RDONLY | O_CLOEXEC)).get());
}

}  // namespace

std::string errno_text(int error) {
    return std::generic_category().message(error);
}

UniqueFd open_regular_file(const std::filesystem::path& path) {
    UniqueFd file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    struct stat status {};
    if (!file || fstat(file.get(), &status) != 0) {
        throw FileError(errno_text(errno));
    }
    if (!S_ISREG(status.st_mode)) {
        throw FileError(S_ISDIR(status.st_mode) ? "it is a folder" : "it is not a regular file");
    }
    return file;
}

std::string read_file(const std::filesystem::path& path, size_t limit_mib) {
    return read_file(open_regular_file(path), limit_mib);
}

std::string read_file(const UniqueFd& file, size_t limit_mib) {
    const auto check_size = [&](uint64_t size) {
        if (size > uint64_t{limit_mib} << 20) {
            throw FileError(fmt::format("it is larger than the limit of {} MiB", limit_mib));
        }
    };
    struct stat status {};
    fstat(file.get(), &status);
    check_size(status.st_size);

    std::string content;
    content.reserve(status.st_size);
    std::array<char, 65536> block{};
    while (const ssize_t count =
               pread(file.get(), block.data(), block.size(), std::ssize(content))) {
        if (count < 0) {
            throw FileError(errno_text(errno));
        }
        content.append(block.data(), count);
        check_size(content.size());
    }
    return content;
}

std::string file_identity(const UniqueFd& file) {
    struct stat status {};
    fstat(file.get(), &status);
    return fmt::format("{}:{}:{}:{}.{}", status.st_dev, status.st_ino, status.st_size,
                       status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
}

UniqueFd create_file(const std::filesystem::path& path) {
    UniqueFd file = try_to_create(path);
    require_written(static_cast<bool>(file), path);
    return file;
}

void write_all(const UniqueFd& file, std::string_view bytes, const std::string& name) {
    require_written(try_to_write(file, bytes), name);
}

void flush_to_disk(const std::filesystem::path& path) {
    const UniqueFd file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    require_written(file && fsync(file.get()) == 0, path);
}

void replace_file(const std::filesystem::path& path, std::string_view content,
                  Durability durability) {
    struct stat status {};
    const bool in_place = lstat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode);
    const std::string draft = fmt::format("{}.{}.tmp", path.string(), gettid());

    const bool written =
        in_place ? write_file(path, content)
                 : write_file(draft, content, durability == Durability::survives_power_cut) &&
                       rename(draft.c_str(), path.c_str()) == 0;
    if (!written) {
        const int error = errno;
        unlink(draft.c_str());
        throw std::system_error(error, std::generic_category(), "cannot write " + path.string());
    }
    if (durability == Durability::survives_power_cut) {
        flush_folder_of(path);
    }
}

}  // namespace vitrine
