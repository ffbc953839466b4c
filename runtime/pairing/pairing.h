#pragma once

#include "base/file_watcher.h"
#include "runtime/net/web.h"
#include "runtime/pairing/browser_store.h"
#include "runtime/pairing/pairing_code.h"
#include "runtime/state/state_folder.h"
#include "ui/value/remote_overrides.h"

namespace vitrine::runtime {

// Where a browser finds the sign's server.
struct ServerAddress {
    Endpoint endpoint;
    std::string fingerprint;  // empty without TLS
};

// Has the sign show a code at once, or at its next start. Throws BadInput.
void request_pairing(const StateFolder& state);

// Decides when the screen shows a pairing code, and with which address. It belongs to the loop's
// thread, but any thread may use `browsers`.
class Pairing : NonCopyable {
public:
    explicit Pairing(StateFolder state);

    [[nodiscard]] const BrowserStore& browsers() const { return browsers_; }
    [[nodiscard]] PairingCode& code() { return code_; }

    void set_server(ServerAddress server);

    // Call this after a change to the browsers.
    void read_browsers();

    // When `fd` is readable, `take_news` takes in a new address, or a request for a code.
    [[nodiscard]] int fd() const { return events_.fd(); }
    void take_news();

    // Renews the notice, and returns when to be called again.
    [[nodiscard]] std::optional<Instant> step(Instant now);

    [[nodiscard]] const std::optional<ui::PairingNotice>& notice() const { return notice_; }
    [[nodiscard]] const std::string& problem() const { return problem_; }

private:
    void take_request();
    void find_addresses();

    StateFolder state_;
    BrowserStore browsers_;
    PairingCode code_;
    ServerAddress server_;
    ui::PairingNotice addresses_;
    std::optional<ui::PairingNotice> notice_;
    Instant offline_notice_end_;
    std::string problem_;

    FileWatcher watcher_;
    UniqueFd address_changes_;  // It is open only while there is a code.
    PollSet events_;
};

}  // namespace vitrine::runtime
