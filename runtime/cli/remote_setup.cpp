#include "runtime/cli/remote_setup.h"

#include "base/strings.h"
#include "display/render_cpu/renderer.h"
#include "runtime/cli/common.h"
#include "runtime/sign/host_addresses.h"

namespace vitrine::runtime {
namespace {

// A name without a prefix stands for an environment variable.
std::set<std::string> secret_references(const std::vector<std::string>& names) {
    std::set<std::string> references;
    for (const std::string& name : names) {
        references.insert(name.starts_with("env:") || name.starts_with("file:") ? name
                                                                                : "env:" + name);
    }
    return references;
}

}  // namespace

void add_remote_flags(CLI::App& run, RemoteFlags& flags) {
    run.option_defaults()->group("Remote control");
    CLI::Option* const listen =
        run.add_option("--listen", flags.listen,
                       "Serve the management page and the control API here. The token is read "
                       "from VITRINE_TOKEN")
            ->type_name("HOST:PORT");
    run.add_flag("--pair", flags.pair,
                 "Let browsers in by a code on the screen, over HTTPS with the sign's own "
                 "certificate. No token is needed")
        ->needs(listen);
    CLI::Option* const key =
        run.add_option("--tls-key", flags.tls_key, "The API's private key, for HTTPS")
            ->type_name("FILE");
    key->needs(
        run.add_option("--tls-cert", flags.tls_certificate, "The API's certificate, for HTTPS")
            ->needs(key)
            ->type_name("FILE"));
    run.add_flag("--plain-http", flags.plain_http,
                 "Allow the API to listen beyond loopback without TLS");

    add_ca_flag(run, flags.ca);
    CLI::Option* const broker = add_broker_flag(run, flags.mqtt);
    run.add_option("--id", flags.id, "This sign's name in the fleet. Default: the host's name")
        ->needs(broker)
        ->type_name("NAME");
    run.add_option("--group", flags.groups, "A group that this sign belongs to; repeat for more")
        ->needs(broker)
        ->allow_extra_args(false)
        ->type_name("NAME");
    run.add_option("--plays", flags.plays,
                   "Keep proof of play, in batches of this long, such as 15m")
        ->needs(broker)
        ->type_name("DURATION");

    run.add_option("--trust", flags.trust, "Take only bundles that one of these public keys signed")
        ->type_name("FILE");
    run.add_option("--secret", flags.secrets,
                   "A variable, or file:PATH, that deployed layouts may use; repeat for more")
        ->allow_extra_args(false)
        ->type_name("NAME");
}

// Several signs may share one state folder. A sign that nothing can reach reads no bundles from it.
RemoteSetup::RemoteSetup(const RemoteFlags& flags, const std::filesystem::path& layout_file,
                         const std::filesystem::path& state)
    : flags_(flags),
      has_state_(!state.empty()),
      state_{has_state_ ? absolute(state) : "", layout_file.stem()} {
    if (!flags.listen.empty() || !flags.mqtt.empty()) {
        state_.root = has_state_ ? state_.root : absolute(scratch_.emplace().path());
        folder_ = state_.root / (state_.sign + ".remote");
        DeployOptions options{
            .folder = folder_ / "bundles",
            .only_bundles = !flags.trust.empty(),
            .secrets = secret_references(flags.secrets),
            .ca_file = flags.ca,
        };
        if (options.only_bundles) {
            attempt([&] { options.keys = read_public_keys(flags.trust); });
        }
        attempt([&] { remote_.emplace(options, state_); });
    }
    if (!remote_) {
        folder_.clear();
        remote_.emplace(DeployOptions(), state_);
    }
}

void RemoteSetup::connect(Sign& sign) {
    if (!folder_.empty() && !flags_.listen.empty()) {
        attempt([&] {
            remote_->listen(
                {flags_.listen, flags_.tls_certificate, flags_.tls_key, flags_.plain_http,
                 flags_.pair, data_folder() / "vitrine/management", cpu::snapshot},
                sign);
        });
        if (!has_state_ && (flags_.pair || !sign.layout()->playlists.empty())) {
            log("without --state, uploads and paired browsers are lost when the sign stops");
        }
    }
    if (!folder_.empty() && !flags_.mqtt.empty()) {
        attempt([&] { remote_->join(fleet_options(), sign); });
    }

    const std::vector<const ui::Source*> sources = sign.layout()->all_sources();
    if (flags_.mqtt.empty() &&
        std::any_of(sources.begin(), sources.end(),
                    [](const ui::Source* source) { return !source->topic.empty(); })) {
        log("a source with a topic needs a broker; start the sign with --mqtt");
    }
}

void RemoteSetup::attempt(const std::function<void()>& step) const {
    try {
        step();
    } catch (const std::runtime_error& error) {
        if (!has_state_) {
            throw;
        }
        log(Priority::error, "{}", error.what());
    }
}

FleetOptions RemoteSetup::fleet_options() const {
    FleetOptions options{BrokerConfig::parse(flags_.mqtt, flags_.ca),
                         checked_name(flags_.id.empty() ? this_host().name : flags_.id, "--id")};
    for (const std::string& group : flags_.groups) {
        options.groups.push_back(checked_name(group, "--group"));
    }
    if (const std::optional<Duration> interval = parse_duration_flag(flags_.plays, "--plays")) {
        options.plays = {folder_ / "plays", *interval};
        if (!has_state_) {
            log("without --state, proof of play that is not collected is lost when the sign stops");
        }
    }
    return options;
}

}  // namespace vitrine::runtime
