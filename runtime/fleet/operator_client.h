#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>

#include "base/timer_fd.h"
#include "runtime/fleet/broker_config.h"
#include "runtime/net/json.h"

namespace vitrine::runtime {

// An operator's connection to a fleet, for a command that waits for it. It outlasts a restart of
// the broker, but throws std::runtime_error if it never gets through.
class OperatorClient : NonCopyable {
public:
    struct Device {
        bool online = false;
        Json status = Json::object();
    };

    // It subscribes to `topics`, and knows what they retain when it returns.
    OperatorClient(BrokerConfig broker, std::vector<std::string> topics);

    // Retained. Returns once the broker has acknowledged it.
    void publish(const std::string& topic, const std::string& payload);

    // The same, to one of its own topics. It is said again after a reconnection, and must come
    // back: a broker also acknowledges what its access list makes it drop.
    void order(const std::string& topic, const std::string& payload);

    // Takes in what comes until then. False if nothing did.
    bool listen(std::chrono::milliseconds patience);

    [[nodiscard]] std::string message_on(const std::string& topic) const;  // the last, or empty
    [[nodiscard]] std::vector<std::string> take_changed_topics() {
        return std::exchange(changed_, {});
    }

    // By their names, from the topics "online" and "status".
    [[nodiscard]] std::map<std::string, Device> devices() const;
    [[nodiscard]] std::string device_in(const std::string& topic) const;

private:
    void take(const MqttEvent& event);
    void await(const std::function<bool()>& done, std::chrono::seconds patience,
               std::string_view failure);

    BrokerConfig broker_;
    std::vector<std::string> topics_;
    std::map<std::string, std::string> standing_;
    std::map<std::string, std::string> messages_;  // the last of each topic
    std::vector<std::string> changed_;
    std::vector<std::pair<std::string, std::string>> unconfirmed_;
    bool connected_ = false;
    bool ever_connected_ = false;

    std::mutex mutex_;
    std::condition_variable arrived_;
    std::deque<MqttEvent> events_;
    std::unique_ptr<MqttClient> client_;
};

}  // namespace vitrine::runtime
