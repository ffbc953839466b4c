#pragma once

#include <functional>
#include <memory>
#include <string>

#include "base/module.h"

namespace vitrine::runtime {

struct MqttEvent {
    enum class Type { connected, lost, message, delivered, subscribed, refused };

    Type type = Type::message;
    std::string topic;
    std::string payload;        // For `lost`, this is the cause.
    bool was_retained = false;  // The message was stored, and came with the subscription.
};

struct MqttOptions {
    std::string host;
    int port = 1883;
    bool tls = false;
    std::string ca_file;  // If it is empty, the system's are trusted.
    std::string user;
    std::string password;
    std::string client_id;
    std::string will_topic;  // The broker retains "false" here when the client is gone.

    // The client's own certificate and private key, for a broker that asks for them.
    std::string certificate_file;
    std::string key_file;

    // Called on the client's thread.
    std::function<void(MqttEvent)> on_event;
};

// Stays connected to a broker, and retries with jittered back-off. Each connection starts with no
// subscriptions and nothing queued. While there is no connection, the methods do nothing.
// Everything is sent at QoS 1.
class MqttClient {
public:
    virtual ~MqttClient() = default;

    virtual void subscribe(const std::string& topic) = 0;
    virtual void unsubscribe(const std::string& topic) = 0;
    virtual bool publish(const std::string& topic, const std::string& payload, bool retain) = 0;
};

// What the module "mqtt" exports.
struct MqttModule {
    static constexpr ModuleInterface interface { "mqtt", 2 };

    std::unique_ptr<MqttClient> (*connect)(MqttOptions options);
};

}  // namespace vitrine::runtime
