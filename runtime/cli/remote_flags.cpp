#include "runtime/cli/remote_flags.h"

#include "runtime/deploy/bundle.h"

namespace vitrine::runtime {
namespace {

void add_ca(CLI::App& command, Arguments& arguments) {
    command
        .add_option("--ca", arguments.ca,
                    "The certificates to trust for TLS. Default: the system's")
        ->type_name("FILE");
}

CLI::Option* add_broker(CLI::App& command, Arguments& arguments) {
    add_ca(command, arguments);
    return command
        .add_option("--mqtt", arguments.mqtt,
                    "The fleet's broker: mqtt[s]://[USER@]HOST[:PORT][/PREFIX]. The password is "
                    "VITRINE_MQTT_PASSWORD")
        ->type_name("URL");
}

void add_assignments(CLI::App& command, Arguments& arguments) {
    command.add_option("VARIABLES", arguments.words, "Each as NAME=VALUE. A bare NAME is unset")
        ->required()
        ->type_name("");
}

void add_bundle_commands(CLI::App& app, Invocation& invocation) {
    Arguments& arguments = invocation.arguments;
    invocation
        .add(app, "keygen", keygen_command, "Make a pair of keys to sign bundles with",
             "vitrine keygen shop")
        .add_option("NAME", arguments.file, "It writes NAME.key and NAME.pub")
        ->required()
        ->type_name("");

    CLI::App& pack = invocation.add(app, "pack", pack_command,
                                    "Make one signed archive of a layout and its assets",
                                    "vitrine pack menu.yaml --key shop.key -o menu.tar");
    pack.add_option("FILE", arguments.file, "The layout")->required()->type_name("");
    pack.add_option("-o,--output", arguments.output, "Where to write it")
        ->required()
        ->type_name("OUT.tar");
    pack.add_option("--key", arguments.key, "The private key")->required()->type_name("FILE");
    pack.add_option(
            "--serial", arguments.serial,
            "Screens take only a higher one than they have shown. Default: milliseconds since 1970")
        ->transform([](const std::string& digits) {
            return digits.substr(
                std::min(digits.find_first_not_of('0'), digits.size() - 1));  // not octal
        })
        ->check(CLI::Range(int64_t{1}, highest_serial).description(""));
}

void add_ctl(CLI::App& app, Invocation& invocation) {
    Arguments& arguments = invocation.arguments;
    CLI::App& ctl =
        *app.add_subcommand("ctl",
                            "Steer a sign that runs with --listen; its token is VITRINE_TOKEN")
             ->require_subcommand(1)
             ->fallthrough();
    ctl.add_option(
           "--to", arguments.url,
           "The sign's address, such as https://lobby.local:8421. Default: http://127.0.0.1:8421")
        ->envname("VITRINE_TO")
        ->type_name("URL");
    add_ca(ctl, arguments);

    invocation.add(ctl, "status", ctl_status_command,
                   "Write what it shows and how it is doing, as JSON", "vitrine ctl status");
    invocation.add(ctl, "metrics", ctl_metrics_command, "Write its Prometheus metrics",
                   "vitrine ctl metrics");
    invocation
        .add(ctl, "screenshot", ctl_screenshot_command, "Save what it shows",
             "vitrine ctl screenshot -o now.png")
        .add_option("-o,--output", arguments.output, "Where to write it")
        ->required()
        ->type_name("OUT.png");
    invocation
        .add(ctl, "layout", ctl_layout_command, "Send it a layout or a bundle",
             "vitrine ctl layout menu.tar")
        .add_option("FILE", arguments.file, "Without one, it returns to its own file")
        ->type_name("");
    add_assignments(
        invocation.add(ctl, "set", ctl_set_command, "Set variables", "vitrine ctl set queue=42"),
        arguments);
    invocation.add(ctl, "power", ctl_power_command, "Switch its screens", "vitrine ctl power off")
        .add_option("STATE", arguments.words, "`auto` follows the layout's schedule")
        ->required()
        ->expected(1)
        ->check(CLI::IsMember({"on", "off", "auto"}));

    CLI::App& page = invocation.add(ctl, "page", ctl_page_command, "Show a page for a time",
                                    "vitrine ctl page offers --for 10m");
    CLI::App& message =
        invocation.add(ctl, "message", ctl_message_command, "Show an urgent message for a time",
                       "vitrine ctl message 'Please leave by the side door' --for 1h");
    for (const auto& [command, what] : {std::pair(&page, "NAME"), std::pair(&message, "TEXT")}) {
        command->add_option(what, arguments.words, "Without one, the last is ended")->type_name("");
        command->add_option("--for", arguments.duration, "Default: 5m")->type_name("DURATION");
    }
}

void add_fleet(CLI::App& app, Invocation& invocation) {
    Arguments& arguments = invocation.arguments;
    CLI::App& fleet = *app.add_subcommand("fleet", "See and steer the signs on an MQTT broker")
                           ->require_subcommand(1)
                           ->fallthrough();
    add_broker(fleet, arguments)->envname("VITRINE_MQTT")->required();

    CLI::App& status = invocation.add(fleet, "status", fleet_status_command, "List the screens",
                                      "vitrine fleet status --mqtt mqtts://ops@broker");
    status.add_flag("--json", arguments.json, "Write JSON");

    CLI::App& deploy = invocation.add(
        fleet, "deploy", fleet_deploy_command,
        "Have screens fetch a bundle, and follow their progress",
        "vitrine fleet deploy menu.tar --url https://files.example/menu.tar --group cafes");
    deploy.add_option("BUNDLE", arguments.file, "As `vitrine pack` made it")
        ->required()
        ->type_name("");
    deploy.add_option("--url", arguments.url, "Where the screens can download that file")
        ->required()
        ->type_name("URL");
    deploy.add_option("--wait", arguments.duration, "How long to follow them. Default: 10m")
        ->type_name("DURATION");

    CLI::App& set = invocation.add(fleet, "set", fleet_set_command, "Set variables",
                                   "vitrine fleet set soup=Leek --group cafes");
    add_assignments(set, arguments);
    CLI::App& clear = invocation.add(fleet, "clear", fleet_clear_command,
                                     "Stop wanting a bundle; screens keep what they show",
                                     "vitrine fleet clear --id lobby");
    for (CLI::App* const command : {&status, &deploy, &set, &clear}) {
        CLI::Option* const id =
            command->add_option("--id", arguments.id, "Only this screen. Default: all")
                ->type_name("NAME");
        command->add_option("--group", arguments.groups, "Only this group")
            ->expected(1)
            ->excludes(id)
            ->type_name("NAME");
    }

    CLI::App& plays = invocation.add(fleet, "plays", fleet_plays_command, "Collect proof of play",
                                     "vitrine fleet plays -o plays.csv");
    plays.add_option("-o,--output", arguments.output, "The file to add it to")
        ->required()
        ->type_name("OUT.csv");
    plays
        .add_option("--wait", arguments.duration,
                    "Stop once none has come for this long. Default: 5s")
        ->type_name("DURATION");
}

}  // namespace

void add_remote_flags(CLI::App& run, Arguments& arguments) {
    run.option_defaults()->group("Steering from afar");
    run.add_option("--listen", arguments.listen,
                   "Serve the control API here. Its token is VITRINE_TOKEN")
        ->type_name("HOST:PORT");
    CLI::Option* const key =
        run.add_option("--tls-key", arguments.key, "Its private key")->type_name("FILE");
    key->needs(run.add_option("--tls-cert", arguments.certificate, "Its certificate, for HTTPS")
                   ->needs(key)
                   ->type_name("FILE"));
    run.add_flag("--plain-http", arguments.plain_http, "Allow it beyond loopback without TLS");

    CLI::Option* const broker = add_broker(run, arguments);
    run.add_option("--id", arguments.id, "This screen's name there. Default: the host's")
        ->needs(broker)
        ->type_name("NAME");
    run.add_option("--group", arguments.groups, "A group that it belongs to; repeat for more")
        ->needs(broker)
        ->allow_extra_args(false)
        ->type_name("NAME");
    run.add_option("--plays", arguments.plays,
                   "Keep proof of play, in batches of this long, such as 15m")
        ->needs(broker)
        ->type_name("DURATION");

    run.add_option("--trust", arguments.trust, "The public keys whose bundles it takes")
        ->type_name("FILE");
    run.add_option("--secret", arguments.secrets,
                   "A variable, or file:PATH, that layouts sent to it may use; repeat for more")
        ->allow_extra_args(false)
        ->type_name("NAME");
}

void add_remote_commands(CLI::App& app, Invocation& invocation) {
    add_ctl(app, invocation);
    add_bundle_commands(app, invocation);
    add_fleet(app, invocation);
}

}  // namespace vitrine::runtime
