// WebKit has no setting for whom to trust: its network process reads the system's bundle. So that
// file is covered with another, in a mount namespace of the browser's own.

#include "runtime/browser/certificates.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sched.h>
#include <sys/mount.h>

#include <system_error>

#include "base/file.h"
#include "base/timer_fd.h"

namespace vitrine::browser {
namespace {

// Debian and OpenEmbedded both have their bundle here.
constexpr const char* certificate_folder = "/etc/ssl/certs";
constexpr const char* certificate_bundle = "/etc/ssl/certs/ca-certificates.crt";

void require_success(int result, const char* call) {
    if (result != 0) {
        throw std::system_error(errno, std::generic_category(),
                                fmt::format("cannot apply --ca ({})", call));
    }
}

void write_process_file(const char* path, const std::string& text) {
    write_all(checked_fd(open(path, O_WRONLY | O_CLOEXEC), path), text, path);
}

// The user keeps their own ids in the namespace, and so the children get no capabilities.
void enter_user_namespace() {
    const uid_t user = geteuid();
    const gid_t group = getegid();
    require_success(unshare(CLONE_NEWUSER), "unshare");
    write_process_file("/proc/self/setgroups", "deny");
    write_process_file("/proc/self/uid_map", fmt::format("{0} {0} 1", user));
    write_process_file("/proc/self/gid_map", fmt::format("{0} {0} 1", group));
}

}  // namespace

void replace_trusted_certificates(const std::string& pem) {
    if (geteuid() != 0) {
        enter_user_namespace();
    }
    require_success(unshare(CLONE_NEWNS), "unshare");
    require_success(mount(nullptr, "/", nullptr, MS_REC | MS_SLAVE, nullptr), "mount");
    require_success(mount("tmpfs", certificate_folder, "tmpfs", MS_NOSUID | MS_NODEV, "mode=755"),
                    "mount");
    write_all(create_file(certificate_bundle), pem, certificate_bundle);
}

}  // namespace vitrine::browser
