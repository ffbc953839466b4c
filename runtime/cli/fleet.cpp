#include <fmt/core.h>

#include "base/file.h"
#include "base/strings.h"
#include "runtime/cli/common.h"
#include "runtime/fleet/operator_client.h"
#include "runtime/fleet/play_csv_writer.h"
#include "runtime/fleet/play_log.h"
#include "runtime/loop/event_loop.h"

namespace vitrine::runtime {
namespace {

using Devices = std::map<std::string, OperatorClient::Device>;

// Screens are not trusted to send what they should.
std::string field_of(const OperatorClient::Device& device, const char* path) {
    const Json::json_pointer pointer(path);
    const Json value = device.status.contains(pointer) ? device.status.at(pointer) : Json();
    return escape_controls(value.is_string() ? value.get<std::string>()
                                             : (value.is_null() ? "" : to_text(value)));
}

std::string scope_of(const Arguments& arguments, const BrokerConfig& broker) {
    if (!arguments.id.empty()) {
        return broker.device(checked_name(arguments.id, "--id"));
    }
    return arguments.groups.empty()
               ? broker.all()
               : broker.group(checked_name(arguments.groups.front(), "--group"));
}

Devices addressed(const OperatorClient& client, const Arguments& arguments) {
    Devices devices = client.devices();
    std::erase_if(devices, [&](const auto& entry) {
        const Json groups = entry.second.status.value("groups", Json::array());
        return (!arguments.id.empty() && entry.first != arguments.id) ||
               (!arguments.groups.empty() &&
                std::count(groups.begin(), groups.end(), arguments.groups.front()) == 0);
    });
    return devices;
}

std::vector<std::string> status_topics(const BrokerConfig& broker,
                                       std::vector<std::string> more = {}) {
    more.insert(more.end(), {broker.device("+") + "online", broker.device("+") + "status"});
    return more;
}

std::string remark_on(const OperatorClient::Device& device) {
    const std::string state = field_of(device, "/deployment/state");
    if (state.empty() || state == "done") {
        return field_of(device, "/problem");
    }
    const std::string error = field_of(device, "/deployment/error");
    return fmt::format("{} {}: {}", state, field_of(device, "/deployment/id"),
                       error.empty() ? field_of(device, "/deployment/percent") + '%' : error);
}

void print_devices(const Devices& devices) {
    size_t widest = 6;
    for (const auto& [id, device] : devices) {
        widest = std::max(widest, id.size());
    }
    const auto print_row = [&](std::string_view id, auto... cells) {
        fmt::print("{}\n", trim(fmt::format("{:{}}  ", escape_controls(id), widest) +
                                fmt::format(fmt::runtime("{:7}  {:16}  {:18}  {}"), cells...)));
    };
    print_row("SCREEN", "STATE", "BUNDLE", "MODE", "NOTE");
    for (const auto& [id, device] : devices) {
        const std::string bundle = field_of(device, "/bundle/id");
        print_row(id, device.online ? "online" : "offline",
                  bundle.empty() ? "its own layout" : bundle, field_of(device, "/screens/0/mode"),
                  remark_on(device));
    }
}

struct Rollout {
    size_t showing = 0;
    size_t on_the_way = 0;
    size_t refused = 0;
    size_t offline = 0;

    bool operator==(const Rollout&) const = default;
};

Rollout count_rollout(const Devices& devices, const std::string& id) {
    Rollout count;
    for (const auto& [name, device] : devices) {
        if (field_of(device, "/bundle/id") == id) {
            ++count.showing;
        } else if (field_of(device, "/deployment/id") == id &&
                   field_of(device, "/deployment/state") == "refused") {
            ++count.refused;
        } else {
            ++(device.online ? count.on_the_way : count.offline);
        }
    }
    return count;
}

DesiredRelease wish_for(const Arguments& arguments) {
    try {
        const UniqueFd file = open_regular_file(arguments.file);
        return parse_desired_release(
            desired_release_as_text({BundleReader(file, nullptr).release(), arguments.url,
                                     std::filesystem::file_size(arguments.file)}));
    } catch (const FileError& error) {
        throw BadInput({}, fmt::format("cannot read {}: {}", quote(arguments.file), error.what()));
    }
}

// It would take the newer one's place for screens that have yet to fetch that.
void refuse_to_go_back(const DesiredRelease& desired, const std::string& wanted_now) {
    const Json wanted = Json::parse(wanted_now, nullptr, false);
    if (wanted.contains("serial") && wanted["serial"].is_number() &&
        wanted["serial"] >= desired.release.serial &&
        wanted.value("id", Json()) != desired.release.id) {
        throw BadInput(
            {}, fmt::format(
                    "this bundle has the serial {}, and the one that is wanted now {}. To go back, "
                    "pack the old layout again; to drop that one, use vitrine fleet clear",
                    desired.release.serial, to_text(wanted["serial"])));
    }
}

// Says whether any batch had an id before `newest`. One that went into another file stays there.
bool collect_batches(OperatorClient& client, const BrokerConfig& broker, PlayCsvWriter& writer,
                     const std::string& newest) {
    bool any_older = false;
    for (const std::string& topic : client.take_changed_topics()) {
        const std::string device = client.device_in(topic);
        const std::string batch = client.message_on(topic);
        const std::string receipt = broker.device(device) + "collected";
        try {
            if (topic != receipt && !batch.empty()) {
                const std::string id = text_in(parse_object(batch), "id");
                if (id.empty() || id != client.message_on(receipt)) {
                    writer.add(device, batch);
                }
                client.publish(receipt, id);
                any_older = any_older || id < newest;
            }
        } catch (const BadInput& bad) {
            log("leaving the batch of {}: {}", quote(device), bad.what());
        }
    }
    return any_older;
}

}  // namespace

void fleet_status_command(const Arguments& arguments) {
    const BrokerConfig broker = BrokerConfig::parse(arguments.mqtt, arguments.ca);
    const Devices devices = addressed(OperatorClient(broker, status_topics(broker)), arguments);
    if (!arguments.json) {
        print_devices(devices);
        return;
    }
    Json json = Json::array();
    for (const auto& [id, device] : devices) {
        json.push_back({{"id", id}, {"online", device.online}, {"status", device.status}});
    }
    print_json(json);
}

// A screen that was online at the start is waited for, even if it drops out for a while.
void fleet_deploy_command(const Arguments& arguments) {
    const Instant deadline =
        monotonic_now() + duration_argument(arguments, "--wait").value_or(std::chrono::minutes(10));
    const BrokerConfig broker = BrokerConfig::parse(arguments.mqtt, arguments.ca);
    const DesiredRelease desired = wish_for(arguments);
    const std::string wish_topic = scope_of(arguments, broker) + "bundle";
    OperatorClient client(broker, status_topics(broker, {wish_topic}));
    refuse_to_go_back(desired, client.message_on(wish_topic));
    const Devices at_first = addressed(client, arguments);
    std::ignore = client.take_changed_topics();
    client.order(wish_topic, desired_release_as_text(desired));
    std::set<std::string> heard;

    Devices devices;
    Rollout count{.on_the_way = SIZE_MAX};
    for (; count.on_the_way > 0 && monotonic_now() < deadline;
         client.listen(std::chrono::milliseconds(200))) {
        for (const std::string& topic : client.take_changed_topics()) {
            heard.insert(topic == wish_topic ? "" : client.device_in(topic));
        }
        devices = addressed(client, arguments);
        for (auto& [id, device] : devices) {
            if (!heard.contains(id)) {
                device.status.erase("deployment");  // it tells of an earlier attempt
            }
            device.online = device.online || (at_first.contains(id) && at_first.at(id).online);
        }
        if (const Rollout now = count_rollout(devices, desired.release.id);
            std::exchange(count, now) != now) {
            fmt::print("bundle {}: {} showing, {} on the way, {} refused, {} offline\n",
                       desired.release.id, now.showing, now.on_the_way, now.refused, now.offline);
            std::fflush(stdout);
        }
    }
    devices = addressed(client, arguments);
    if (devices.empty()) {
        throw std::runtime_error(
            fmt::format("the broker knows no screen that follows {}; the bundle stays wanted for "
                        "any that joins",
                        quote(wish_topic)));
    }
    std::erase_if(devices, [&](const auto& entry) {
        return field_of(entry.second, "/bundle/id") == desired.release.id;
    });
    if (!devices.empty()) {
        print_devices(devices);
    }
    if (count.refused > 0 || count.on_the_way > 0) {
        throw std::runtime_error(
            "not every screen that is online shows the bundle; it stays wanted");
    }
}

void fleet_set_command(const Arguments& arguments) {
    const BrokerConfig broker = BrokerConfig::parse(arguments.mqtt, arguments.ca);
    const std::string topic = scope_of(arguments, broker) + "variables";
    const Json changes = assignments_in(arguments.words);
    OperatorClient client(broker, status_topics(broker, {topic}));
    const std::string retained = client.message_on(topic);
    Json variables = retained.empty() ? Json::object() : parse_object(retained);
    for (const auto& [name, value] : changes.items()) {
        if (value.is_null() && !variables.contains(name) && changes.size() > 1) {
            throw BadInput(
                {}, quote(name) +
                        " is not set, so it cannot be unset; put a value with spaces in quotes");
        }
    }
    variables.merge_patch(changes);
    client.order(topic, to_text(variables));
    if (addressed(client, arguments).empty()) {
        log("the broker knows no screen that follows {}; this waits for any that joins",
            quote(topic));
    }
    print_json(variables);
}

void fleet_clear_command(const Arguments& arguments) {
    const BrokerConfig broker = BrokerConfig::parse(arguments.mqtt, arguments.ca);
    const std::string topic = scope_of(arguments, broker) + "bundle";
    OperatorClient client(broker, {topic});
    if (client.message_on(topic).empty()) {
        fmt::print("no bundle was wanted on {}\n", topic);
        return;
    }
    client.order(topic, "");
    fmt::print("cleared {}\n", topic);
}

// A screen offers its next batch when it hears that the last is collected. A large fleet never
// falls silent, so only batches from before the start prolong the wait.
void fleet_plays_command(const Arguments& arguments) {
    const Duration patience =
        duration_argument(arguments, "--wait").value_or(std::chrono::seconds(5));
    const BrokerConfig broker = BrokerConfig::parse(arguments.mqtt, arguments.ca);
    PlayCsvWriter writer(arguments.output);
    OperatorClient client(broker, {broker.device("+") + "collected", broker.device("+") + "plays"});
    const std::string newest = PlayLog::first_id_at(system_time());
    for (Instant last = monotonic_now(); true; client.listen(std::chrono::milliseconds(100))) {
        if (collect_batches(client, broker, writer, newest)) {
            last = monotonic_now();
        } else if (monotonic_now() > last + patience) {
            break;
        }
    }
    fmt::print("{}: {} play(s) added\n", escape_controls(arguments.output), writer.rows_added());
}

}  // namespace vitrine::runtime
