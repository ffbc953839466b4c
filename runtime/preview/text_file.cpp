#include "runtime/preview/text_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <glib.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include <system_error>

#include "base/digest.h"
#include "base/file.h"
#include "base/unicode.h"

namespace vitrine::runtime {
namespace {

namespace fs = std::filesystem;

void check_edited_size(size_t bytes) {
    if (bytes > max_edited_kib << 10) {
        throw FileError(fmt::format("it is past the editor's limit of {} KiB", max_edited_kib));
    }
}

std::optional<std::string> bytes_if_any(const fs::path& path) {
    if (std::error_code ignored;
        fs::symlink_status(path, ignored).type() == fs::file_type::not_found) {
        return std::nullopt;
    }
    return read_file(path, 4);
}

std::string revision_of(const std::optional<std::string>& bytes) {
    return bytes ? sha256(*bytes) : "";
}

// A rename would succeed on a read-only file, and root may write to any, so the mode is asked too.
void check_writable(const fs::path& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) == 0 &&
        (access(path.c_str(), W_OK) != 0 || (status.st_mode & 0222) == 0)) {
        throw FileError("it is read-only");
    }
}

// Only root can give a file away, so others keep just its group.
void copy_permissions(const fs::path& from, const UniqueFd& to) {
    struct stat status {};
    if (stat(from.c_str(), &status) != 0) {
        return;
    }
    if (fchown(to.get(), status.st_uid, status.st_gid) != 0) {
        std::ignore = fchown(to.get(), geteuid(), status.st_gid);
    }
    fchmod(to.get(), status.st_mode & ALLPERMS);

    constexpr const char* acl_name = "system.posix_acl_access";
    std::string acl(XATTR_SIZE_MAX, '\0');
    if (const ssize_t size = getxattr(from.c_str(), acl_name, acl.data(), acl.size()); size > 0) {
        fsetxattr(to.get(), acl_name, acl.data(), size, 0);
    }
}

}  // namespace

TextFile read_text_file(const fs::path& path) {
    TextFile file;
    try {
        const std::optional<std::string> bytes = bytes_if_any(path);
        file.revision = revision_of(bytes);
        std::string text = decode_text(bytes.value_or(""), {});
        check_edited_size(text.size());
        file.text = std::move(text);
        check_writable(path);
    } catch (const BadInput& bad) {
        file.refusal = bad.problems().front().message;
    } catch (const FileError& error) {
        file.refusal = error.what();
    }
    return file;
}

// The revision is compared again just before the rename, because the flush can take seconds.
std::optional<std::string> save_text_file(const fs::path& path, const std::string& text,
                                          const std::string& revision) {
    const std::optional<std::string> old = bytes_if_any(path);
    if (revision_of(old) != revision) {
        return std::nullopt;
    }
    if (const std::string refusal = read_text_file(path).refusal; !refusal.empty()) {
        throw FileError(refusal);
    }
    check_edited_size(text.size());
    const std::string bytes = encode_like(decode_text(text, {}), old.value_or(""));

    const fs::path target = fs::weakly_canonical(fs::absolute(path));
    std::string draft = target.parent_path() / ".vitrine-XXXXXX";
    const UniqueFd file(g_mkstemp_full(draft.data(), O_WRONLY | O_CLOEXEC, old ? 0600 : 0666));
    if (!file) {
        throw FileError("no file can be made in its folder: " + errno_text(errno));
    }
    try {
        write_all(file, bytes, "it");
        copy_permissions(target, file);
        flush_to_disk(draft);
        if (revision_of(bytes_if_any(path)) != revision) {
            fs::remove(draft);
            return std::nullopt;
        }
        fs::rename(draft, target);
    } catch (const std::runtime_error&) {
        unlink(draft.c_str());
        throw;
    }
    flush_to_disk(target.parent_path());
    return sha256(bytes);
}

}  // namespace vitrine::runtime
