#pragma once

#include <sys/types.h>

#include <filesystem>

#include "base/owned.h"

namespace vitrine::ui {

// The program of the module `web`.
[[nodiscard]] std::filesystem::path browser_program();

// Says that the module is not installed, or returns an empty string.
[[nodiscard]] std::string describe_missing_browser();

// One browser process, which ends with this object. If VITRINE_BROWSER_SOCKET is set, as it is in
// the service, systemd starts the process under another user. Otherwise it is a child of the sign.
class BrowserConnection : NonCopyable {
public:
    // A child keeps its files in `home`. Throws std::runtime_error.
    explicit BrowserConnection(const std::filesystem::path& home);
    ~BrowserConnection();

    [[nodiscard]] int fd() const { return socket_.get(); }

private:
    void connect_to(const std::string& path);
    void spawn(const std::filesystem::path& home);

    UniqueFd socket_;
    pid_t child_ = 0;
};

}  // namespace vitrine::ui
