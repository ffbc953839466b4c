#pragma once

#include "runtime/deploy/download.h"
#include "runtime/net/mqtt_module.h"

// The addresses and messages that signs and the `fleet` commands share. docs/fleets.md lists the
// topics.
namespace vitrine::runtime {

struct BrokerConfig {
    MqttOptions options;
    std::string prefix;  // All of the fleet's topics start with this.

    // Reads mqtt[s]://[USER@]HOST[:PORT][/PREFIX], and takes the password from its credential.
    // Throws BadInput.
    [[nodiscard]] static BrokerConfig parse(const std::string& url, const std::string& ca_file);

    [[nodiscard]] std::string address() const {
        return options.host + ':' + std::to_string(options.port);
    }
    [[nodiscard]] std::string all() const { return prefix + "/all/"; }
    [[nodiscard]] std::string group(const std::string& name) const {
        return prefix + "/groups/" + name + '/';
    }
    [[nodiscard]] std::string device(const std::string& id) const {
        return prefix + "/devices/" + id + '/';
    }

    [[nodiscard]] std::unique_ptr<MqttClient> connect(
        std::function<void(MqttEvent)> on_event) const;
};

// Checks that the name of a sign or a group can be part of a topic. Throws BadInput that names
// `flag`.
const std::string& checked_name(const std::string& name, std::string_view flag);

[[nodiscard]] std::string desired_release_as_text(const DesiredRelease& desired);
[[nodiscard]] DesiredRelease parse_desired_release(std::string_view text);  // throws BadInput

}  // namespace vitrine::runtime
