#pragma once

#include <memory>

#include "ui/value/remote_overrides.h"

namespace vitrine::runtime {

// Keeps an operator's orders, each for its time.
class OverrideStore {
public:
    // Those of the control API come before the fleet's.
    void set_fleet_variables(ui::Variables variables);
    void set_variable(const std::string& name, std::optional<std::string> value);

    // An empty name or text ends the order.
    void show_page(const std::string& name, Time now, Duration duration);
    void show_message(std::string text, Time now, Duration duration);
    void set_power(std::optional<bool> on) { overrides_.power = on; }

    // Ends what has had its time, and returns when the next will have.
    [[nodiscard]] Time step(Time now);

    // As of the last step; the same object for as long as they are equal.
    [[nodiscard]] const std::shared_ptr<const ui::RemoteOverrides>& overrides() const {
        return published_;
    }

private:
    // It keeps its length if the clock is set back.
    struct Expiry {
        Time start;
        std::optional<Duration> length;

        [[nodiscard]] Time end(Time now);
    };

    void merge_variables();

    ui::Variables of_fleet_;
    ui::Variables of_api_;
    ui::RemoteOverrides overrides_;
    Expiry page_expiry_;
    Expiry message_expiry_;
    std::shared_ptr<const ui::RemoteOverrides> published_ = std::make_shared<ui::RemoteOverrides>();
};

}  // namespace vitrine::runtime
