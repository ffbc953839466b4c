#pragma once

#include "runtime/control/control_context.h"
#include "runtime/fleet/broker_config.h"
#include "runtime/fleet/play_log.h"

namespace vitrine::runtime {

struct FleetOptions {
    BrokerConfig broker;
    std::string id;
    std::vector<std::string> groups;
    std::optional<PlayLog::Options> plays;
};

// A sign's client of the fleet. It follows the retained topics that address the sign, and reports
// back.
class FleetAgent : NonCopyable {
public:
    FleetAgent(FleetOptions options, ControlContext control);

    // Call after each step of the sign. Returns when to be called again.
    [[nodiscard]] Time step();

    // Stores the last proof of play. Call it before the sign is destroyed.
    void finish();

private:
    void handle(const MqttEvent& event);
    void on_connected();
    void take_desired_release(const MqttEvent& message);
    void take_variables(const std::string& topic, const std::string& payload);
    [[nodiscard]] Time reconcile();
    void follow_layout();
    void report();
    [[nodiscard]] bool is_ours(const std::string& topic) const;

    FleetOptions options_;
    ControlContext control_;
    std::string own_;                  // This sign's own topics start with this.
    std::vector<std::string> scopes_;  // These start the topics that address it, widest first.
    std::optional<PlayLog> plays_;

    std::map<std::string, DesiredRelease> desired_;  // This and `variables_` are keyed by topic.
    std::map<std::string, ui::Variables> variables_;
    std::optional<DesiredRelease> in_progress_;
    Backoff retry_{std::chrono::seconds(2), std::chrono::minutes(10)};

    std::shared_ptr<const ui::Layout> subscribed_for_;
    std::set<std::string> data_topics_;
    bool connected_ = false;
    Instant connected_at_;
    int brief_connections_ = 0;  // It counts those in a row.
    std::string last_loss_;
    Json reported_;
    std::string offered_batch_;
    std::unique_ptr<MqttClient> client_;
};

}  // namespace vitrine::runtime
