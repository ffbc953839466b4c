#include "runtime/cli/remote_setup.h"

#include "base/strings.h"
#include "display/render_cpu/renderer.h"
#include "runtime/cli/common.h"
#include "runtime/sign/host_addresses.h"

namespace vitrine::runtime {
namespace {

// A bare name is a variable's.
std::set<std::string> secret_references(const std::vector<std::string>& names) {
    std::set<std::string> references;
    for (const std::string& name : names) {
        references.insert(name.starts_with("env:") || name.starts_with("file:") ? name
                                                                                : "env:" + name);
    }
    return references;
}

}  // namespace

// Several signs may share one state folder. A sign that nothing can reach reads none of it.
RemoteSetup::RemoteSetup(const Arguments& arguments) : arguments_(arguments) {
    if (!arguments.listen.empty() || !arguments.mqtt.empty()) {
        const std::filesystem::path name =
            std::filesystem::path(arguments.file).stem().string() + ".remote";
        folder_ = absolute((arguments.state.empty() ? scratch_.emplace().path()
                                                    : std::filesystem::path(arguments.state)) /
                           name);
        DeployOptions options{
            .folder = folder_ / "bundles",
            .only_bundles = !arguments.trust.empty(),
            .secrets = secret_references(arguments.secrets),
            .ca_file = arguments.ca,
        };
        if (options.only_bundles) {
            attempt([&] { options.keys = read_public_keys(arguments.trust); });
        }
        attempt([&] { remote_.emplace(options); });
    }
    if (!remote_) {
        folder_.clear();
        remote_.emplace(DeployOptions());
    }
}

void RemoteSetup::connect(Sign& sign) {
    if (!folder_.empty() && !arguments_.listen.empty()) {
        attempt([&] {
            remote_->listen({arguments_.listen, arguments_.certificate, arguments_.key,
                             arguments_.plain_http, cpu::snapshot},
                            sign);
        });
    }
    if (!folder_.empty() && !arguments_.mqtt.empty()) {
        attempt([&] { remote_->join(fleet_options(), sign); });
    }

    const std::vector<const ui::Source*> sources = sign.layout()->all_sources();
    if (arguments_.mqtt.empty() &&
        std::any_of(sources.begin(), sources.end(),
                    [](const ui::Source* source) { return !source->topic.empty(); })) {
        log("a source with a topic needs a broker; start the sign with --mqtt");
    }
}

void RemoteSetup::attempt(const std::function<void()>& step) const {
    try {
        step();
    } catch (const std::runtime_error& error) {
        if (arguments_.state.empty()) {
            throw;
        }
        log(Priority::error, "{}", error.what());
    }
}

FleetOptions RemoteSetup::fleet_options() const {
    FleetOptions options{
        BrokerConfig::parse(arguments_.mqtt, arguments_.ca),
        checked_name(arguments_.id.empty() ? this_host().name : arguments_.id, "--id")};
    for (const std::string& group : arguments_.groups) {
        options.groups.push_back(checked_name(group, "--group"));
    }
    if (const std::optional<Duration> interval = parse_duration_flag(arguments_.plays, "--plays")) {
        options.plays = {folder_ / "plays", *interval};
        if (arguments_.state.empty()) {
            log("without --state, proof of play that is not collected is lost when the sign stops");
        }
    }
    return options;
}

}  // namespace vitrine::runtime
