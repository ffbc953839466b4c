#include "runtime/player.h"

#include "base/log.h"
#include "base/strings.h"

namespace vitrine::runtime {
namespace {

// A screen that stays in a lesser mode for some ten minutes is taken to have no better one.
constexpr int most_polls_for_a_better_mode = 15;

}  // namespace

NoDisplay::NoDisplay(const Survey& survey)
    : std::runtime_error(fmt::format(
          "no display found. Tried {}. To run without one, add --panel virtual", survey.problem)) {}

Player::Player(std::shared_ptr<const ui::Layout> layout, MakeRenderer make_renderer)
    : layout_(std::move(layout)),
      make_renderer_(std::move(make_renderer)),
      renderer_(make_renderer_()),
      renderer_name_(renderer_->name()) {
    for (size_t index = 0; index < layout_->screens.size(); ++index) {
        outputs_.emplace_back(layout_, index);
    }
    const Survey found = renderer_->survey();
    if (found.state == Survey::State::no_device) {
        throw NoDisplay(found);
    }
    assign(found);
}

ui::Time Player::step(ui::Time now) {
    try {
        if (!renderer_) {
            if (!renderer_retry_.is_due(now)) {
                return renderer_retry_.due();
            }
            renderer_ = make_renderer_();
            survey();
        }
        return step_screens(now);
    } catch (const std::runtime_error& error) {
        // A renderer that lasted since long after the last failure had recovered.
        if (renderer_retry_.attempts() > 0 &&
            now > renderer_retry_.due() + std::chrono::minutes(1)) {
            renderer_retry_.reset();
        }
        log("{}; starting the renderer again", error.what());
        drop_renderer();
        renderer_retry_.schedule(now);
        ++stats_.recoveries;
        return renderer_retry_.due();
    }
}

bool Player::has_shown() const {
    return std::any_of(outputs_.begin(), outputs_.end(),
                       [](const Output& output) { return output.has_shown(); });
}

ui::Time Player::step_screens(ui::Time now) {
    const Backoff* const before = pace_of_polling();
    const bool poll_due = before != nullptr && before->attempts() > 0 && before->is_due(now);
    if (poll_due && before == &dark_poll_ && !renderer_->finds_new_displays()) {
        drop_renderer();
        renderer_ = make_renderer_();
    }
    const bool retry_due = std::any_of(outputs_.begin(), outputs_.end(), [&](const Output& output) {
        return output.wants_survey(now);
    });
    if (renderer_->read_events() || poll_due || retry_due) {
        survey();
    }

    ui::Time next = ui::never;
    for (Output& output : outputs_) {
        next = std::min(next, output.step(*renderer_, now, stats_));
    }

    Backoff* const poll = pace_of_polling();
    if (poll == &lit_poll_ && poll->attempts() > most_polls_for_a_better_mode &&
        waiting_for_.empty()) {
        return next;
    }
    for (Backoff* const idle : {&dark_poll_, &lit_poll_}) {
        if (idle != poll) {
            idle->reset();
        } else if (poll->is_due(now)) {
            poll->schedule(now);
        }
    }
    return poll != nullptr ? std::min(next, poll->due()) : next;
}

// Probing stalls the screens that are lit, so it is rare while any is. Null if all is well.
Backoff* Player::pace_of_polling() {
    if (std::none_of(outputs_.begin(), outputs_.end(),
                     [](const Output& output) { return output.assignment(); })) {
        return &dark_poll_;
    }
    const bool could_be_better =
        std::any_of(outputs_.begin(), outputs_.end(), [](const Output& output) {
            return !output.assignment() || output.is_in_provisional_mode();
        });
    return could_be_better ? &lit_poll_ : nullptr;
}

void Player::survey() {
    assign(renderer_->survey());
}

void Player::assign(const Survey& found) {
    std::vector<std::string> previous;
    for (const Output& output : outputs_) {
        previous.push_back(output.assignment() ? output.assignment()->display.name : "");
    }
    std::vector<std::optional<Assignment>> assignments(outputs_.size());
    if (found.state == Survey::State::ready) {
        assignments = assign_displays(layout_->screens, previous, found, *renderer_);
    }
    for (size_t index = 0; index < outputs_.size(); ++index) {
        outputs_[index].assign(std::move(assignments[index]));
    }
    report_waiting(found);
}

void Player::report_waiting(const Survey& found) {
    std::vector<std::string> missing;
    for (size_t index = 0; index < outputs_.size(); ++index) {
        const std::string& connector = layout_->screens[index].connector;
        if (!outputs_[index].assignment()) {
            missing.push_back(connector.empty() ? "a screen" : "a screen on " + connector);
        }
    }

    std::string message;
    if (found.state == Survey::State::held) {
        message = fmt::format(
            "another program, such as a boot splash, holds {} as DRM master; waiting for it to let "
            "go",
            found.device);
    } else if (!missing.empty()) {
        message = fmt::format("waiting for {}{}", join(missing, " and "),
                              found.connectors.empty()
                                  ? ""
                                  : fmt::format("; {} has {}", found.device, found.connectors));
    }
    if (std::exchange(waiting_for_, message) != message && !message.empty()) {
        log("{}", message);
    }
}

void Player::drop_renderer() {
    for (Output& output : outputs_) {
        output.close();
    }
    renderer_.reset();
}

}  // namespace vitrine::runtime
