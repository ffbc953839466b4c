#include "runtime/fleet/agent.h"

#include <random>

#include "base/log.h"
#include "base/strings.h"

namespace vitrine::runtime {

Agent::Agent(FleetOptions options, Helm helm)
    : options_(std::move(options)), helm_(helm), own_(options_.broker.device(options_.id)) {
    Broker& broker = options_.broker;
    scopes_.push_back(broker.all());
    for (const std::string& group : options_.groups) {
        scopes_.push_back(broker.group(group));
    }
    scopes_.push_back(own_);
    if (options_.plays) {
        plays_.emplace(*options_.plays, helm_.mailbox);
    }

    broker.options.client_id = broker.prefix + '-' + options_.id;
    broker.options.will_topic = own_ + "online";
    client_ = broker.connect([this](MqttEvent event) {
        helm_.mailbox.post([this, event = std::move(event)] { handle(event); });
    });
}

Time Agent::step() {
    for (const ui::Publication& message : helm_.sign.take_publications()) {
        if (is_ours(message.topic) || !connected_ ||
            !client_->publish(message.topic, message.payload, false)) {
            log("a message to {} was not sent: {}", quote(message.topic),
                is_ours(message.topic) ? "that topic is the fleet's own" : "there is no broker");
        }
    }
    const std::optional<Delivery>& current = helm_.sign.delivery();
    Time due = pursue_wishes();
    if (plays_) {
        const bool covered = !helm_.steering.orders()->message.empty();
        due = std::min(due, plays_->observe(helm_.sign.player(), current ? current->id : "",
                                            covered, helm_.now));
    }
    if (connected_) {
        follow_layout();
        report();
    }
    return due;
}

void Agent::finish() {
    if (plays_) {
        plays_->finish(helm_.now);
    }
}

void Agent::handle(const MqttEvent& event) {
    if (event.type == MqttEvent::Type::connected) {
        on_connected();
    } else if (event.type == MqttEvent::Type::lost) {
        // A broker drops a client when another takes its name, and the two then take turns.
        const bool was_brief = std::exchange(connected_, false) &&
                               monotonic_now() - connected_at_ < std::chrono::minutes(1);
        brief_connections_ = was_brief ? brief_connections_ + 1 : 0;
        if (std::exchange(last_loss_, event.payload) != event.payload) {
            log("no connection to the broker {}: {}{}", options_.broker.address(), event.payload,
                brief_connections_ > 1 ? " Has another screen the same --id?" : "");
        }
    }
    try {
        if (!is_ours(event.topic)) {
            helm_.sign.deliver(event.topic, event.payload);
        } else if (event.topic.ends_with("/bundle")) {
            take_wish(event);
        } else if (event.topic.ends_with("/variables")) {
            take_variables(event.topic, event.payload);
        } else if (plays_) {
            plays_->collected(event.payload);
        }
    } catch (const BadInput& bad) {
        log("ignoring the message on {}: {}", event.topic, bad.what());
    }
}

// A broker that was restarted may have forgotten everything, so all is said again.
void Agent::on_connected() {
    log(Priority::info, "connected to the broker {} as {}", options_.broker.address(), options_.id);
    connected_ = true;
    connected_at_ = monotonic_now();
    last_loss_.clear();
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

// An older wish that another topic still retains is no attempt to go back, and is not refused
// aloud.
void Agent::take_wish(const MqttEvent& message) {
    const std::optional<Release>& current = helm_.deployer.current();
    const std::optional<Wish> wish =
        message.payload.empty() ? std::nullopt : std::optional(parse_wish(message.payload));
    if (!wish || (message.from_before && current && wish->release.serial < current->serial)) {
        wishes_.erase(message.topic);
    } else {
        wishes_[message.topic] = *wish;
    }
}

void Agent::take_variables(const std::string& topic, const std::string& payload) {
    variables_[topic] = payload.empty() ? ui::Variables() : variables_in(parse_object(payload));
    ui::Variables merged;
    for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
        merged.merge(ui::Variables(variables_[*scope + "variables"]));
    }
    helm_.steering.set_fleet_variables(std::move(merged));
}

// The highest serial wins, whatever its topic: a screen could not go back to a lower one anyway.
Time Agent::pursue_wishes() {
    const auto best =
        std::max_element(wishes_.begin(), wishes_.end(), [](const auto& a, const auto& b) {
            return a.second.release.serial < b.second.release.serial;
        });
    const std::optional<Release>& current = helm_.deployer.current();
    const bool wanted =
        best != wishes_.end() && !(current && current->id == best->second.release.id);
    if (pursued_ && (!wanted || wish_as_text(*pursued_) != wish_as_text(best->second))) {
        helm_.deployer.abandon_download();
        retry_.reset();
        pursued_ = helm_.deployer.is_busy() ? pursued_ : std::nullopt;
    }
    if (!wanted || helm_.deployer.is_busy()) {
        return never;
    }
    if (!retry_.is_due(helm_.now)) {
        return retry_.due();
    }

    pursued_ = best->second;
    helm_.deployer.fetch(*pursued_, [this](const std::exception_ptr& failure) {
        if (failure && helm_.deployer.progress().state == "waiting") {
            retry_.schedule(helm_.now, std::random_device()() % 1000 / 1000.0);
            return;
        }

        // Those that lost to it are not tried in its place, unless it was refused.
        const std::string settled = wish_as_text(*pursued_);
        std::erase_if(wishes_, [&](const auto& entry) {
            return wish_as_text(entry.second) == settled ||
                   (!failure && entry.second.release.serial < pursued_->release.serial);
        });
    });
    return never;
}

// Subscribing again brings the retained message again, which a new layout's source may lack.
void Agent::follow_layout() {
    if (std::exchange(subscribed_for_, helm_.sign.layout()) == helm_.sign.layout()) {
        return;
    }
    for (const std::string& topic : std::exchange(data_topics_, {})) {
        client_->unsubscribe(topic);
    }
    for (const ui::Source* source : subscribed_for_->all_sources()) {
        if (is_ours(source->topic)) {
            log_problems(
                std::array{Problem{source->place, "this topic is the fleet's own, and no source"}});
        } else if (!source->topic.empty() && data_topics_.insert(source->topic).second) {
            client_->subscribe(source->topic);
        }
    }
}

void Agent::report() {
    Json status = brief_status(helm_.sign, helm_.deployer);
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

bool Agent::is_ours(const std::string& topic) const {
    return topic.starts_with(options_.broker.prefix + '/');
}

}  // namespace vitrine::runtime
