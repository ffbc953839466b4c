#include <fmt/core.h>

#include "base/file.h"
#include "base/strings.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"
#include "runtime/cli/device_table.h"
#include "runtime/fleet/play_csv_writer.h"
#include "runtime/fleet/play_log.h"
#include "runtime/loop/event_loop.h"

namespace vitrine::runtime {
namespace {

// The subcommands of `fleet` share these.
struct FleetFlags {
    std::string mqtt;
    std::string ca;
    std::string id;
    std::vector<std::string> group;  // It has at most one name, which may be an empty one.
    std::string file;
    std::string url;
    std::string wait;
    std::vector<std::string> words;
    bool json = false;

    [[nodiscard]] BrokerConfig broker() const { return BrokerConfig::parse(mqtt, ca); }
};

std::string topic_prefix_of(const FleetFlags& flags, const BrokerConfig& broker) {
    if (!flags.id.empty()) {
        return broker.device(checked_name(flags.id, "--id"));
    }
    return !flags.group.empty() ? broker.group(checked_name(flags.group.front(), "--group"))
                                : broker.all();
}

Devices addressed_devices(const OperatorClient& client, const FleetFlags& flags) {
    Devices devices = client.devices();
    std::erase_if(devices, [&](const auto& entry) {
        const Json groups = entry.second.status.value("groups", Json::array());
        return (!flags.id.empty() && entry.first != flags.id) ||
               (!flags.group.empty() &&
                std::count(groups.begin(), groups.end(), flags.group.front()) == 0);
    });
    return devices;
}

std::vector<std::string> status_topics(const BrokerConfig& broker,
                                       std::vector<std::string> more = {}) {
    more.insert(more.end(), {broker.device("+") + "online", broker.device("+") + "status"});
    return more;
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

DesiredRelease desired_release_of(const FleetFlags& flags) {
    try {
        const UniqueFd file = open_regular_file(flags.file);
        return parse_desired_release(
            desired_release_as_text({BundleReader(file, nullptr).release(), flags.url,
                                     std::filesystem::file_size(flags.file)}));
    } catch (const FileError& error) {
        throw BadInput({}, fmt::format("cannot read {}: {}", quote(flags.file), error.what()));
    }
}

// An older bundle would replace the newer one for the signs that have not fetched it yet.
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

// Returns whether any batch had an id before `newest`. A batch that already has a receipt was
// collected into another file, and is not written again.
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

void fleet_status_command(const FleetFlags& flags) {
    const BrokerConfig broker = flags.broker();
    const Devices devices = addressed_devices(OperatorClient(broker, status_topics(broker)), flags);
    if (!flags.json) {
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
void fleet_deploy_command(const FleetFlags& flags) {
    const Instant deadline =
        monotonic_now() +
        parse_duration_flag(flags.wait, "--wait").value_or(std::chrono::minutes(10));
    const BrokerConfig broker = flags.broker();
    const DesiredRelease desired = desired_release_of(flags);
    const std::string bundle_topic = topic_prefix_of(flags, broker) + "bundle";
    OperatorClient client(broker, status_topics(broker, {bundle_topic}));
    refuse_to_go_back(desired, client.message_on(bundle_topic));
    const Devices at_first = addressed_devices(client, flags);
    std::ignore = client.take_changed_topics();
    client.publish_and_verify(bundle_topic, desired_release_as_text(desired));
    std::set<std::string> heard;

    Devices devices;
    Rollout count{.on_the_way = SIZE_MAX};
    for (; count.on_the_way > 0 && monotonic_now() < deadline;
         client.listen(std::chrono::milliseconds(200))) {
        for (const std::string& topic : client.take_changed_topics()) {
            heard.insert(topic == bundle_topic ? "" : client.device_in(topic));
        }
        devices = addressed_devices(client, flags);
        for (auto& [id, device] : devices) {
            if (!heard.contains(id)) {
                device.status.erase("deployment");  // It describes an earlier attempt.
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
    devices = addressed_devices(client, flags);
    if (devices.empty()) {
        throw std::runtime_error(
            fmt::format("the broker knows no screen that follows {}; the bundle stays wanted for "
                        "any that joins",
                        quote(bundle_topic)));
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

void fleet_set_command(const FleetFlags& flags) {
    const BrokerConfig broker = flags.broker();
    const std::string topic = topic_prefix_of(flags, broker) + "variables";
    const Json changes = assignments_in(flags.words);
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
    client.publish_and_verify(topic, to_text(variables));
    if (addressed_devices(client, flags).empty()) {
        log("the broker knows no screen that follows {}; this waits for any that joins",
            quote(topic));
    }
    print_json(variables);
}

void fleet_clear_command(const FleetFlags& flags) {
    const BrokerConfig broker = flags.broker();
    const std::string topic = topic_prefix_of(flags, broker) + "bundle";
    OperatorClient client(broker, {topic});
    if (client.message_on(topic).empty()) {
        fmt::print("no bundle was wanted on {}\n", topic);
        return;
    }
    client.publish_and_verify(topic, "");
    fmt::print("cleared {}\n", topic);
}

// A screen offers its next batch when it hears that the last is collected. A large fleet never
// falls silent, so only batches from before the start prolong the wait.
void fleet_plays_command(const FleetFlags& flags) {
    const Duration longest_silence =
        parse_duration_flag(flags.wait, "--wait").value_or(std::chrono::seconds(5));
    const BrokerConfig broker = flags.broker();
    PlayCsvWriter writer(flags.file);
    OperatorClient client(broker, {broker.device("+") + "collected", broker.device("+") + "plays"});
    const std::string newest = PlayLog::first_id_at(system_time());
    for (Instant last = monotonic_now(); true; client.listen(std::chrono::milliseconds(100))) {
        if (collect_batches(client, broker, writer, newest)) {
            last = monotonic_now();
        } else if (monotonic_now() > last + longest_silence) {
            break;
        }
    }
    fmt::print("{}: {} play(s) added\n", escape_controls(flags.file), writer.rows_added());
}

}  // namespace

void add_fleet_commands(CLI::App& app) {
    const auto flags = std::make_shared<FleetFlags>();
    CLI::App& fleet = *app.add_subcommand("fleet", "See and control the signs on an MQTT broker")
                           ->require_subcommand(1)
                           ->fallthrough();
    add_ca_flag(fleet, flags->ca);
    add_broker_flag(fleet, flags->mqtt)->envname("VITRINE_MQTT")->required();
    const auto add = [&](const CommandHelp& help, void (*run)(const FleetFlags&)) -> CLI::App& {
        return add_command(fleet, help, [run, flags] { run(*flags); });
    };

    CLI::App& status =
        add({"status", "List the signs", "vitrine fleet status --mqtt mqtts://ops@broker"},
            fleet_status_command);
    add_json_flag(status, flags->json);

    CLI::App& deploy =
        add({"deploy", "Have signs fetch a bundle, and follow their progress",
             "vitrine fleet deploy menu.tar --url https://files.example/menu.tar --group cafes"},
            fleet_deploy_command);
    deploy.add_option("BUNDLE", flags->file, "The file that `vitrine pack` made")
        ->required()
        ->type_name("");
    deploy.add_option("--url", flags->url, "Where the signs can download that file")
        ->required()
        ->type_name("URL");
    deploy.add_option("--wait", flags->wait, "How long to follow their progress. Default: 10m")
        ->type_name("DURATION");

    CLI::App& set = add({"set", "Set variables", "vitrine fleet set soup=Leek --group cafes"},
                        fleet_set_command);
    add_assignments(set, flags->words);
    CLI::App& clear = add({"clear", "Withdraw the desired bundle; signs keep what they show",
                           "vitrine fleet clear --id lobby"},
                          fleet_clear_command);
    for (CLI::App* const command : {&status, &deploy, &set, &clear}) {
        CLI::Option* const id =
            command->add_option("--id", flags->id, "Address only this sign. Default: all")
                ->type_name("NAME");
        command->add_option("--group", flags->group, "Address only this group")
            ->expected(1)
            ->excludes(id)
            ->type_name("NAME");
    }

    CLI::App& plays = add({"plays", "Collect proof of play", "vitrine fleet plays -o plays.csv"},
                          fleet_plays_command);
    add_output_flag(plays, flags->file, "OUT.csv", "The file to append the plays to");
    plays
        .add_option("--wait", flags->wait, "Stop once no batch has come for this long. Default: 5s")
        ->type_name("DURATION");
}

}  // namespace vitrine::runtime
