#include "runtime/output/output_manager.h"

#include <bitset>

#include "base/log.h"
#include "base/strings.h"

namespace vitrine::runtime {
namespace {

// A screen that stays in a lesser mode for some ten minutes is taken to have no better one.
constexpr int most_polls_for_a_better_mode = 15;

}  // namespace

NoDisplay::NoDisplay(const ProbeResult& probe)
    : std::runtime_error(fmt::format(
          "no display found. Tried {}. To run without one, add --panel virtual", probe.problem)) {}

OutputManager::OutputManager(std::shared_ptr<const ui::Layout> layout, RendererFailover renderers)
    : layout_(std::move(layout)), renderers_(std::move(renderers)) {
    open_renderer();
    set_layout(layout_);
    probe();
    if (last_probe_.state == ProbeResult::State::no_device) {
        throw NoDisplay(last_probe_);
    }
}

void OutputManager::set_layout(std::shared_ptr<const ui::Layout> layout) {
    layout_ = std::move(layout);
    outputs_.erase(outputs_.begin() + std::min(std::ssize(outputs_), std::ssize(layout_->screens)),
                   outputs_.end());
    for (Output& output : outputs_) {
        output.set_layout(layout_);
    }
    while (outputs_.size() < layout_->screens.size()) {
        outputs_.emplace_back(layout_, outputs_.size());
    }
    layout_changed_ = true;
}

Time OutputManager::step(Time now, const ui::SceneInputs& inputs) {
    if (renderers_.gives_up_after(stats_.recoveries, now) || renderers_.finds_better(now)) {
        drop_renderer();
        renderer_retry_.reset();
        for (Output& output : outputs_) {
            output.forget_failures();
        }
    }
    try {
        if (!renderer_) {
            if (!renderer_retry_.is_due(now)) {
                return renderer_retry_.due();
            }
            open_renderer();
            probe();
        }
        const Time next = step_screens(now, inputs);
        return std::min(next, renderers_.next_check());
    } catch (const std::runtime_error& error) {
        // A renderer that lasted since long after the last failure had recovered.
        if (renderer_retry_.attempts() > 0 &&
            now > renderer_retry_.due() + std::chrono::minutes(1)) {
            renderer_retry_.reset();
        }
        log(Priority::error, "{}; starting the renderer again", error.what());
        drop_renderer();
        renderer_retry_.schedule(now);
        ++stats_.recoveries;
        return renderer_retry_.due();
    }
}

ui::HitMap OutputManager::hit_map(const std::string& connector, Time now,
                                  const ui::SceneInputs& inputs) {
    const std::shared_ptr<const ui::Layout> kiosk = interactive_part(layout_);
    for (size_t index = 0; index < outputs_.size(); ++index) {
        const std::optional<Assignment>& assignment = outputs_[index].assignment();
        if (assignment && content_of(layout_, index) == kiosk &&
            (connector.empty() || connector == assignment->display.name)) {
            return outputs_[index].hit_map(now, inputs);
        }
    }
    return {};
}

bool OutputManager::has_shown() const {
    return std::any_of(outputs_.begin(), outputs_.end(),
                       [](const Output& output) { return output.has_shown(); });
}

bool OutputManager::shows_its_layout() const {
    return std::any_of(outputs_.begin(), outputs_.end(), std::mem_fn(&Output::shows_its_layout));
}

Time OutputManager::step_screens(Time now, const ui::SceneInputs& inputs) {
    const Backoff* const before = pace_of_polling();
    const bool poll_due = before != nullptr && before->attempts() > 0 && before->is_due(now);
    if (poll_due && before == &dark_poll_ && !renderer_->finds_new_displays()) {
        drop_renderer();
        open_renderer();
    }
    const bool retry_due = std::any_of(outputs_.begin(), outputs_.end(), [&](const Output& output) {
        return output.wants_probe(now);
    });
    const bool cards_changed = renderer_->read_events();
    if (cards_changed) {
        renderers_.note_card_change(now);
    }
    if (cards_changed || poll_due || retry_due) {
        probe();
    } else if (layout_changed_) {
        assign(last_probe_);
    }

    // Screens that have been lit go first, so that they have let go of the planes that a new one
    // takes.
    Time next = never;
    std::bitset<ui::most_screens> was_lit;
    for (size_t index = 0; index < outputs_.size(); ++index) {
        was_lit[index] = outputs_[index].was_lit();
    }
    for (const bool lit : {true, false}) {
        for (size_t index = 0; index < outputs_.size(); ++index) {
            if (was_lit[index] == lit) {
                next = std::min(next, outputs_[index].step(*renderer_, now, inputs, stats_));
            }
        }
    }

    Backoff* const poll = pace_of_polling();
    if (poll != &dark_poll_) {
        dark_poll_.reset();
    }
    if (poll != nullptr && poll->is_due(now)) {
        poll->schedule(now);
    }
    return poll != nullptr ? std::min(next, poll->due()) : next;
}

// Probing stalls the screens that are lit, so it is rare while any is. Null if there is no need.
Backoff* OutputManager::pace_of_polling() {
    if (std::none_of(outputs_.begin(), outputs_.end(),
                     [](const Output& output) { return output.assignment().has_value(); })) {
        return &dark_poll_;
    }
    const bool patient = lit_poll_.attempts() <= most_polls_for_a_better_mode;
    const bool could_be_better =
        std::any_of(outputs_.begin(), outputs_.end(), [&](const Output& output) {
            return !output.assignment() || (patient && output.is_in_provisional_mode());
        });
    return could_be_better ? &lit_poll_ : nullptr;
}

void OutputManager::open_renderer() {
    renderer_ = renderers_.open();
    renderer_name_ = renderer_->name();
}

void OutputManager::probe() {
    const ProbeResult found = renderer_->probe();
    if (found.displays != last_probe_.displays) {
        lit_poll_.reset();
    }
    last_probe_ = found;
    assign(found);
}

void OutputManager::assign(const ProbeResult& found) {
    layout_changed_ = false;
    std::vector<std::string> previous;
    previous.reserve(outputs_.size());
    for (const Output& output : outputs_) {
        previous.push_back(output.assignment() ? output.assignment()->display.name : "");
    }
    std::vector<std::optional<Assignment>> assignments(outputs_.size());
    if (found.state == ProbeResult::State::ready) {
        ProbeResult affordable = found;
        for (const Output& output : outputs_) {
            output.memory_shortage().limit_modes(affordable);
        }
        assignments = assign_displays(layout_->screens, previous, affordable, *renderer_);
    }
    for (size_t index = 0; index < outputs_.size(); ++index) {
        outputs_[index].assign(std::move(assignments[index]), found);
    }
    watch_tvs();
    report_waiting(found);
}

void OutputManager::watch_tvs() {
    tv_events_.reset();
    for (const Output& output : outputs_) {
        if (const cec::TvLink* const tv = output.devices().tv()) {
            (tv_events_ ? *tv_events_ : tv_events_.emplace()).add(tv->fd());
        }
    }
}

std::vector<cec::TvStatus> OutputManager::tvs() const {
    std::vector<cec::TvStatus> all;
    for (const Output& output : outputs_) {
        if (const cec::TvLink* const tv = output.devices().tv()) {
            all.push_back(tv->status());
        }
    }
    return all;
}

void OutputManager::read_tv_events() {
    for (const Output& output : outputs_) {
        if (cec::TvLink* const tv = output.devices().tv()) {
            tv->read_events();
        }
    }
}

void OutputManager::report_waiting(const ProbeResult& found) {
    std::vector<std::string> missing;
    for (size_t index = 0; index < outputs_.size(); ++index) {
        const std::string& connector = layout_->screens[index].connector;
        if (!outputs_[index].assignment()) {
            missing.push_back(connector.empty() ? "a screen" : "a screen on " + connector);
        }
    }

    std::string message;
    if (found.state == ProbeResult::State::held) {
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

void OutputManager::drop_renderer() {
    for (Output& output : outputs_) {
        output.close();
    }
    renderer_.reset();
}

}  // namespace vitrine::runtime
