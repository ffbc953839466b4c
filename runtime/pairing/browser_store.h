#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/time.h"

namespace vitrine::runtime {

struct PairedBrowser {
    std::string id;
    std::string name;
    std::string paired;        // when, in RFC 3339
    std::string token_digest;  // The token itself is not kept.
};

// The browsers that have been paired. It reads its file for each question, so any thread or process
// may use it, and a token that is revoked is refused from the next request on. All of it throws
// std::runtime_error if the file cannot be read or written.
class BrowserStore {
public:
    static constexpr size_t most_browsers = 50;

    struct Added {
        PairedBrowser browser;
        std::string token;
    };

    explicit BrowserStore(std::filesystem::path file) : file_(std::move(file)) {}

    [[nodiscard]] std::vector<PairedBrowser> all() const;
    [[nodiscard]] std::optional<PairedBrowser> find_by_token(std::string_view token) const;

    // A file that cannot be read is set aside, because pairing is the owner's only way back in.
    [[nodiscard]] Added add(const std::string& name, Time now) const;

    // Returns false if there is no such browser.
    [[nodiscard]] bool revoke(const std::string& id) const;

private:
    void save(const std::vector<PairedBrowser>& browsers) const;

    std::filesystem::path file_;
};

}  // namespace vitrine::runtime
