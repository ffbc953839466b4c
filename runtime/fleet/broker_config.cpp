#include "runtime/fleet/broker_config.h"

#include <fmt/core.h>
#include <glib.h>

#include "base/environment.h"
#include "base/file.h"
#include "base/module.h"
#include "base/strings.h"
#include "runtime/net/credentials.h"
#include "runtime/net/json.h"

namespace vitrine::runtime {

namespace {

// A variable names the file, or else it is one of the service's credentials.
std::string client_file(const char* variable, const char* credential) {
    std::string file = environment_variable(variable);
    if (!file.empty() && access(file.c_str(), R_OK) != 0) {
        throw BadInput(
            {}, fmt::format("{}: cannot read {}: {}", variable, quote(file), errno_text(errno)));
    }
    const std::string stored = environment_variable("CREDENTIALS_DIRECTORY") + '/' + credential;
    return file.empty() && stored.rfind('/') > 0 && access(stored.c_str(), R_OK) == 0 ? stored
                                                                                      : file;
}

}  // namespace

// No message repeats the address, in case it has a password in it after all.
BrokerConfig BrokerConfig::parse(const std::string& url, const std::string& ca_file) {
    const Owned<GUri, g_uri_unref> uri(g_uri_parse(url.c_str(), G_URI_FLAGS_HAS_PASSWORD, nullptr));
    const auto part = [&](const char* (*get)(GUri*)) {
        return std::string(uri && get(uri.get()) != nullptr ? get(uri.get()) : "");
    };
    const bool tls = part(g_uri_get_scheme) == "mqtts";
    std::string prefix = part(g_uri_get_path);
    prefix.erase(0, prefix.find_first_not_of('/'));
    prefix.erase(prefix.find_last_not_of('/') + 1);
    if ((!tls && part(g_uri_get_scheme) != "mqtt") || part(g_uri_get_host).empty() ||
        prefix.find_first_of("+#") != std::string::npos) {
        throw BadInput({}, "--mqtt: expected mqtt://HOST or mqtts://USER@HOST:PORT/PREFIX");
    }
    if (!part(g_uri_get_password).empty()) {
        throw BadInput(
            {}, "--mqtt: anybody could read a password here; put it in VITRINE_MQTT_PASSWORD");
    }
    if (!ca_file.empty() && access(ca_file.c_str(), R_OK) != 0) {
        throw BadInput({},
                       fmt::format("--ca: cannot read {}: {}", quote(ca_file), errno_text(errno)));
    }
    const std::string certificate = client_file("VITRINE_MQTT_CERT", "mqtt-cert");
    const std::string key = client_file("VITRINE_MQTT_KEY", "mqtt-key");
    const int usual_port = tls ? 8883 : 1883;
    return {{.host = part(g_uri_get_host),
             .port = g_uri_get_port(uri.get()) > 0 ? g_uri_get_port(uri.get()) : usual_port,
             .tls = tls,
             .ca_file = ca_file,
             .user = part(g_uri_get_user),
             .password = find_credential("VITRINE_MQTT_PASSWORD", "mqtt-password"),
             .certificate_file = certificate,
             .key_file = key.empty() || certificate.empty() ? certificate : key},
            prefix.empty() ? "vitrine" : prefix};
}

std::unique_ptr<MqttClient> BrokerConfig::connect(std::function<void(MqttEvent)> on_event) const {
    MqttOptions all_options = options;
    all_options.on_event = std::move(on_event);
    return load_module<MqttModule>().connect(std::move(all_options));
}

const std::string& checked_name(const std::string& name, std::string_view flag) {
    constexpr size_t longest = 64;
    if (name.empty() || name.size() > longest ||
        std::any_of(name.begin(), name.end(), [](char letter) {
            return !g_ascii_isalnum(letter) && letter != '-' && letter != '_' && letter != '.';
        })) {
        throw BadInput(
            {}, fmt::format("{}: expected up to 64 of A-Z, a-z, 0-9, '-', '_' and '.', found {}",
                            flag, quote(name)));
    }
    return name;
}

std::string desired_release_as_text(const DesiredRelease& desired) {
    return to_text({{"id", desired.release.id},
                    {"serial", desired.release.serial},
                    {"size", desired.size},
                    {"url", desired.url}});
}

DesiredRelease parse_desired_release(std::string_view text) {
    const Json json = parse_object(text);
    DesiredRelease desired{
        {text_in(json, "id"), static_cast<int64_t>(number_in(json, "serial", 1, highest_serial))},
        text_in(json, "url"),
        static_cast<uint64_t>(number_in(json, "size", 1, most_bundle_bytes))};
    if (!is_release_id(desired.release.id)) {
        throw BadInput({}, "'id': expected 16 hexadecimal digits");
    }
    if (const std::string url = lowercase(desired.url);
        !url.starts_with("http://") && !url.starts_with("https://")) {
        throw BadInput({}, "'url': expected an address that starts with http:// or https://");
    }
    return desired;
}

}  // namespace vitrine::runtime
