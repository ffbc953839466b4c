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

    // Publishes a retained message, and returns once the broker has acknowledged it.
    void publish(const std::string& topic, const std::string& payload);

    // Publishes to one of the subscribed topics, and waits until the message comes back, because a
    // broker also acknowledges what its access list drops. The message is published again after a
    // reconnection.
    void publish_and_verify(const std::string& topic, const std::string& payload);

    // Waits up to `timeout` for events, and handles them. Returns false if none came.
    bool listen(std::chrono::milliseconds timeout);

    // It is empty if there was none.
    [[nodiscard]] std::string message_on(const std::string& topic) const;
    [[nodiscard]] std::vector<std::string> take_changed_topics() {
        return std::exchange(changed_, {});
    }

    // Returns the signs by name, as the topics "online" and "status" describe them.
    [[nodiscard]] std::map<std::string, Device> devices() const;
    [[nodiscard]] std::string device_in(const std::string& topic) const;

private:
    void take(const MqttEvent& event);
    void await(const std::function<bool()>& done, std::chrono::seconds timeout,
               std::string_view failure);

    BrokerConfig broker_;
    std::vector<std::string> topics_;
    std::map<std::string, std::string> repeated_;
    std::map<std::string, std::string> messages_;  // It holds each topic's last message.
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
