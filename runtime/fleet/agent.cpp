#include "runtime/fleet/agent.h"

#include <random>

#include "base/log.h"
#include "base/strings.h"

namespace vitrine::runtime {

FleetAgent::FleetAgent(FleetOptions options, ControlContext control)
    : options_(std::move(options)), control_(control), own_(options_.broker.device(options_.id)) {
    BrokerConfig& broker = options_.broker;
    scopes_.push_back(broker.all());
    for (const std::string& group : options_.groups) {
        scopes_.push_back(broker.group(group));
    }
    scopes_.push_back(own_);
    if (options_.plays) {
        plays_.emplace(*options_.plays, control_.mailbox);
    }

    broker.options.client_id = broker.prefix + '-' + options_.id;
    broker.options.will_topic = own_ + "online";
    client_ = broker.connect([this](MqttEvent event) {
        control_.mailbox.post([this, event = std::move(event)] { handle(event); });
    });
}

Time FleetAgent::step() {
    for (const ui::Publication& message : control_.sign.take_publications()) {
        if (is_ours(message.topic) || !connected_ ||
            !client_->publish(message.topic, message.payload, false)) {
            log("a message to {} was not sent: {}", quote(message.topic),
                is_ours(message.topic) ? "that topic is the fleet's own" : "there is no broker");
        }
    }
    const std::optional<DeployedLayout>& current = control_.sign.deployed();
    Time due = reconcile();
    if (plays_) {
        const bool covered = !control_.override_store.overrides()->message.empty();
        due = std::min(due, plays_->observe(control_.sign.output_manager(),
                                            current ? current->id : "", covered, control_.now));
    }
    if (connected_) {
        follow_layout();
        report();
    }
    return due;
}

void FleetAgent::finish() {
    if (plays_) {
        plays_->finish(control_.now);
    }
}

void FleetAgent::handle(const MqttEvent& event) {
    if (event.type == MqttEvent::Type::connected) {
        on_connected();
    } else if (event.type == MqttEvent::Type::lost) {
        // A broker drops a client when another takes its name, and the two then take turns.
        const bool was_brief = std::exchange(connected_, false) &&
                               monotonic_now() - connected_at_ < std::chrono::minutes(1);
        brief_connections_ = was_brief ? brief_connections_ + 1 : 0;
        if (std::exchange(last_loss_, event.payload) != event.payload) {
            control_.sign.report(
                "broker",
                fmt::format("no connection to the broker {}: {}{}", options_.broker.address(),
                            event.payload,
                            brief_connections_ > 1 ? " Has another screen the same --id?" : ""));
        }
    }
    if (event.type == MqttEvent::Type::refused || event.type == MqttEvent::Type::subscribed) {
        control_.sign.report("topic " + event.topic,
                             event.type == MqttEvent::Type::subscribed
                                 ? ""
                                 : fmt::format("the broker refuses the subscription to {}; allow "
                                               "it in the broker's access rules",
                                               quote(event.topic)));
    }
    if (event.type != MqttEvent::Type::message) {
        return;
    }
    try {
        if (!is_ours(event.topic)) {
            control_.sign.deliver(event.topic, event.payload);
        } else if (event.topic.ends_with("/bundle")) {
            take_desired_release(event);
        } else if (event.topic.ends_with("/variables")) {
            take_variables(event.topic, event.payload);
        } else if (plays_) {
            plays_->collected(event.payload);
        }
    } catch (const BadInput& bad) {
        log("ignoring the message on {}: {}", event.topic, bad.what());
    }
}

// A broker that was restarted may have lost everything, so everything is published again.
void FleetAgent::on_connected() {
    log(Priority::info, "connected to the broker {} as {}", options_.broker.address(), options_.id);
    connected_ = true;
    connected_at_ = monotonic_now();
    last_loss_.clear();
    control_.sign.report("broker", "");
    subscribed_for_ = nullptr;
    reported_ = {};
    offered_batch_.clear();
    for (const std::string& scope : scopes_) {
        client_->subscribe(scope + "bundle");
        client_->subscribe(scope + "variables");
    }
    if (plays_) {
        client_->subscribe(own_ + "collected");
    }
    client_->publish(own_ + "online", "true", true);
}

// Another topic may still retain an older bundle. That is no attempt to go back, so it is ignored
// and not reported as refused.
void FleetAgent::take_desired_release(const MqttEvent& message) {
    const std::optional<Release>& current = control_.deployer.current();
    const std::optional<DesiredRelease> desired =
        message.payload.empty() ? std::nullopt
                                : std::optional(parse_desired_release(message.payload));
    if (!desired ||
        (message.was_retained && current && desired->release.serial < current->serial)) {
        desired_.erase(message.topic);
    } else {
        desired_[message.topic] = *desired;
    }
}

void FleetAgent::take_variables(const std::string& topic, const std::string& payload) {
    variables_[topic] = payload.empty() ? ui::Variables() : variables_in(parse_object(payload));
    ui::Variables merged;
    for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
        merged.merge(ui::Variables(variables_[*scope + "variables"]));
    }
    control_.override_store.set_fleet_variables(std::move(merged));
}

// The highest serial wins, whatever its topic: a screen could not go back to a lower one anyway.
Time FleetAgent::reconcile() {
    const auto best =
        std::max_element(desired_.begin(), desired_.end(), [](const auto& a, const auto& b) {
            return a.second.release.serial < b.second.release.serial;
        });
    const std::optional<Release>& current = control_.deployer.current();
    const bool wanted =
        best != desired_.end() && !(current && current->id == best->second.release.id);
    if (in_progress_ && (!wanted || desired_release_as_text(*in_progress_) !=
                                        desired_release_as_text(best->second))) {
        control_.deployer.abandon_download();
        retry_.reset();
        in_progress_ = control_.deployer.is_busy() ? in_progress_ : std::nullopt;
    }
    if (!wanted) {
        control_.sign.report("bundle", "");
    }
    if (!wanted || control_.deployer.is_busy()) {
        return never;
    }
    if (!retry_.is_due(control_.now)) {
        return retry_.due();
    }

    in_progress_ = best->second;
    control_.deployer.fetch(*in_progress_, [this](const std::exception_ptr& failure) {
        if (failure && control_.deployer.progress().state == "waiting") {
            control_.sign.report("bundle", "a new bundle is waiting, and will be tried again: " +
                                               control_.deployer.progress().error);
            retry_.schedule(control_.now, std::random_device()() % 1000 / 1000.0);
            return;
        }

        // Bundles with lower serials are not tried afterwards, unless this one was refused.
        const std::string settled = desired_release_as_text(*in_progress_);
        std::erase_if(desired_, [&](const auto& entry) {
            return desired_release_as_text(entry.second) == settled ||
                   (!failure && entry.second.release.serial < in_progress_->release.serial);
        });
    });
    return never;
}

// Subscribing again brings the retained message again, which a new layout's source may lack.
void FleetAgent::follow_layout() {
    if (std::exchange(subscribed_for_, control_.sign.layout()) == control_.sign.layout()) {
        return;
    }
    for (const std::string& topic : std::exchange(data_topics_, {})) {
        client_->unsubscribe(topic);
        control_.sign.report("topic " + topic, "");
    }
    for (const ui::Source* source : subscribed_for_->all_sources()) {
        if (is_ours(source->topic)) {
            log_problems(std::array{
                Problem{source->location, "this topic is the fleet's own, and no source"}});
        } else if (!source->topic.empty() && data_topics_.insert(source->topic).second) {
            client_->subscribe(source->topic);
        }
    }
}

void FleetAgent::report() {
    Json status = brief_status(control_.sign, control_.deployer);
    status["groups"] = options_.groups;
    if (plays_) {
        status["batches_dropped"] = plays_->batches_dropped();
    }
    if (status != reported_) {
        client_->publish(own_ + "status", to_text(status), true);
        reported_ = std::move(status);
    }
    if (plays_ && plays_->oldest() &&
        std::exchange(offered_batch_, plays_->oldest()->id) != plays_->oldest()->id) {
        client_->publish(own_ + "plays", plays_->oldest()->text, true);
    }
}

bool FleetAgent::is_ours(const std::string& topic) const {
    return topic.starts_with(options_.broker.prefix + '/');
}

}  // namespace vitrine::runtime
