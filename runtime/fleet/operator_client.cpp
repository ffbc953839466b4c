#include "runtime/fleet/operator_client.h"

#include "base/log.h"
#include "base/strings.h"

namespace vitrine::runtime {

// MQTT does not mark the end of the retained messages, so a pause is taken for the end.
OperatorClient::OperatorClient(BrokerConfig broker, std::vector<std::string> topics)
    : broker_(std::move(broker)), topics_(std::move(topics)) {
    client_ = broker_.connect([this](MqttEvent event) {
        const std::scoped_lock lock(mutex_);
        events_.push_back(std::move(event));
        arrived_.notify_one();
    });
    await([&] { return connected_; }, std::chrono::seconds(20), "does not answer in MQTT");
    const Instant deadline = monotonic_now() + std::chrono::seconds(30);
    while (listen(std::chrono::milliseconds(700)) && monotonic_now() < deadline) {
    }
}

void OperatorClient::publish(const std::string& topic, const std::string& payload) {
    unconfirmed_.emplace_back(topic, payload);
    if (connected_) {
        client_->publish(topic, payload, true);
    }
    await([&] { return unconfirmed_.empty(); }, std::chrono::minutes(2),
          "has not answered for two minutes");
}

void OperatorClient::publish_and_verify(const std::string& topic, const std::string& payload) {
    repeated_[topic] = payload;
    messages_.erase(topic);
    publish(topic, payload);
    await(
        [&] { return messages_.contains(topic); }, std::chrono::seconds(10),
        fmt::format("did not pass the message on; may this user write and read {}?", quote(topic)));
}

std::string OperatorClient::message_on(const std::string& topic) const {
    const auto found = messages_.find(topic);
    return found != messages_.end() ? found->second : "";
}

bool OperatorClient::listen(std::chrono::milliseconds timeout) {
    std::unique_lock lock(mutex_);
    arrived_.wait_for(lock, timeout, [&] { return !events_.empty(); });
    const std::deque<MqttEvent> events = std::exchange(events_, {});
    lock.unlock();
    for (const MqttEvent& event : events) {
        take(event);
    }
    return !events.empty();
}

std::map<std::string, OperatorClient::Device> OperatorClient::devices() const {
    std::map<std::string, Device> all;
    for (const auto& [topic, payload] : messages_) {
        if (topic.ends_with("/online") && !payload.empty()) {
            all[device_in(topic)].online = payload == "true";
        } else if (topic.ends_with("/status") && !payload.empty()) {
            try {
                all[device_in(topic)].status = parse_object(payload);
            } catch (const BadInput& bad) {
                all[device_in(topic)].status = {{"problem", bad.what()}};
            }
        }
    }
    return all;
}

std::string OperatorClient::device_in(const std::string& topic) const {
    const size_t start = broker_.device("").size() - 1;
    return topic.substr(start, topic.rfind('/') - start);
}

// A broker acknowledges messages in the order in which they were sent.
void OperatorClient::take(const MqttEvent& event) {
    switch (event.type) {
    case MqttEvent::Type::subscribed:
        break;
    case MqttEvent::Type::refused:
        log("the broker refuses the subscription to {}", quote(event.topic));
        break;
    case MqttEvent::Type::connected:
        connected_ = true;
        for (const std::string& topic : topics_) {
            client_->subscribe(topic);
        }
        unconfirmed_.insert(unconfirmed_.end(), repeated_.begin(), repeated_.end());
        for (const auto& [topic, payload] : unconfirmed_) {
            client_->publish(topic, payload, true);
        }
        ever_connected_ = true;
        break;
    case MqttEvent::Type::lost:
        if (!ever_connected_) {
            throw std::runtime_error(fmt::format("no connection to the broker {}: {}",
                                                 broker_.address(), event.payload));
        }
        if (std::exchange(connected_, false)) {
            log("the broker has gone; waiting for it");
        }
        break;
    case MqttEvent::Type::message:
        messages_[event.topic] = event.payload;
        changed_.push_back(event.topic);
        break;
    case MqttEvent::Type::delivered:
        unconfirmed_.erase(unconfirmed_.begin(),
                           unconfirmed_.begin() + (unconfirmed_.empty() ? 0 : 1));
        break;
    }
}

void OperatorClient::await(const std::function<bool()>& done, std::chrono::seconds timeout,
                           std::string_view failure) {
    for (const Instant deadline = monotonic_now() + timeout; !done();
         listen(std::chrono::seconds(1))) {
        if (monotonic_now() > deadline) {
            throw std::runtime_error(fmt::format("the broker {} {}", broker_.address(), failure));
        }
    }
}

}  // namespace vitrine::runtime
