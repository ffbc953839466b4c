#pragma once

#include <system_error>

#include "runtime/cec/adapter.h"
#include "runtime/cec/discovery.h"

namespace vitrine::cec {

struct TvStatus {
    std::string connector;  // empty until the screen has been seen
    std::string adapter;    // empty while none is open
    TvPower power = TvPower::unknown;
    bool is_active_source = false;
    std::string problem;  // why no adapter is open
};

// Runs a TvController over the adapter of one connector. It keeps looking for an adapter that is
// missing or was unplugged, and never throws for one.
class TvLink : NonCopyable {
public:
    // `device` names the adapter, or is empty to have it found.
    explicit TvLink(std::string device);

    [[nodiscard]] const std::string& device() const { return device_; }

    // Call after each probe of the displays.
    void set_connector(const ConnectorName& connector);

    // Returns when to be called again. It makes no system call unless something is due.
    [[nodiscard]] Time step(bool on, Time now);

    // When this is readable, call `read_events` and then `step`. It stays the same descriptor.
    [[nodiscard]] int fd() const { return events_.get(); }
    void read_events();

    [[nodiscard]] TvStatus status() const;

private:
    void open_adapter();
    void update_physical_address();
    void give_up_adapter(const std::string& problem);

    std::string device_;
    ConnectorName connector_;
    UniqueFd events_;
    std::optional<Adapter> adapter_;
    Backoff retry_{std::chrono::seconds(1), std::chrono::seconds(60)};
    bool probed_ = false;  // since the last step
    TvController controller_;
    std::string problem_;
};

}  // namespace vitrine::cec
