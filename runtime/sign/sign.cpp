#include "runtime/sign/sign.h"

#include <set>

#include "base/log.h"

namespace vitrine::runtime {

Sign::Sign(std::filesystem::path file, SignOptions options, Time now,
           const ChooseRenderers& choose_renderers)
    : options_(std::move(options)),
      selector_(std::move(file), options_.state, options_.tile, options_.deployed),
      sources_(options_.cache, options_.replacements),
      assets_(std::make_shared<AssetStore>(options_.cache)) {
    inputs_.assets = assets_;
    inputs_.web = std::make_shared<ui::WebContext>(options_.cache);
    follow_selector(now);
    output_manager_.emplace(layout(), choose_renderers(*layout()));
}

void Sign::attach(EventLoop& loop) {
    selector_.attach(loop);
    loop.watch([this] { return sources_.fd(); },
               [this](Time now) { std::ignore = sources_.step(now); });
    loop.watch([this] { return assets_->fd(); }, [this](Time) { assets_->take_news(); });
    loop.watch([this] { return output_manager_->event_fd(); });
    loop.watch([this] { return output_manager_->tv_fd(); },
               [this](Time) { output_manager_->read_tv_events(); });
    loop.watch([this] { return input_controller_ ? input_controller_->fd() : -1; });
    loop.watch(ui::video_event_fd, [](Time) { ui::read_video_events(); });
    loop.watch([this] { return inputs_.web->fd(); }, [this](Time) { inputs_.web->take_news(); });
    loop.add_step(EventLoop::Phase::frame, [this](Time now) { return step(now); });
}

Time Sign::step(Time now) {
    follow_selector(now);
    const Time sources_due = sources_.follow_time(now);
    log_problems(sources_.take_errors());
    log_problems(sources_.take_warnings());

    inputs_.data = sources_.data();
    inputs_.assets_revision = assets_->revision();
    inputs_.time_is_valid =
        inputs_.time_is_valid || layout()->trust_clock || options_.clock_is_right();
    const Time kiosk_due =
        input_controller_ ? input_controller_->step(*output_manager_, now, inputs_) : never;
    const Time outputs_due = output_manager_->step(now, inputs_);
    if (output_manager_->has_shown()) {
        selector_.on_shown();
    }
    return std::min({sources_due, kiosk_due, outputs_due, assets_->step(now, inputs_.data)});
}

void Sign::handle(const ui::InputEvent& event, Time now) {
    if (input_controller_) {
        input_controller_->handle(event, *output_manager_, now, inputs_);
    }
}

void Sign::reload(Time now) {
    selector_.reload();
    follow_selector(now);
}

void Sign::show(std::optional<DeployedLayout> deployed, Time now) {
    selector_.select(std::move(deployed));
    follow_selector(now);
}

void Sign::go_back(Time now) {
    selector_.undo_select();
    follow_selector(now);
}

std::vector<ui::Publication> Sign::take_publications() {
    return input_controller_ ? input_controller_->take_publications()
                             : std::vector<ui::Publication>();
}

std::vector<Problem> Sign::problems() const {
    constexpr size_t most_problems = 100;
    std::vector<Problem> all;
    std::set<std::string> seen;
    const auto add = [&](const std::vector<Problem>& some) {
        for (Problem problem : some) {
            if (constexpr std::string_view label = "warning: ";
                problem.message.starts_with(label)) {
                problem.message.erase(0, label.size());
            }
            if (!problem.message.empty() && all.size() < most_problems &&
                seen.insert(problem.text()).second) {
                all.push_back(std::move(problem));
            }
        }
    };
    add(selector_.problems());
    add({{{}, output_manager_->waiting_for()}, layout_->video_fault().value_or(Problem())});
    add(sources_.current_errors());
    for (const auto& [subject, message] : reported_) {
        add({{{}, message}});
    }
    for (const Output& output : output_manager_->outputs()) {
        add({{{}, output.memory_shortage().problem()}, {{}, output.failure()}});
        if (const ui::Scene* const scene = output.lit_scene()) {
            add(scene->current_problems());
        }
    }
    for (const cec::TvStatus& tv : output_manager_->tvs()) {
        add({{{}, tv.problem}});
    }
    add(layout_->warnings);
    add(sources_.current_warnings());
    return all;
}

std::string summary_of(const std::vector<Problem>& problems) {
    constexpr size_t most_named = 3;
    std::string text;
    for (size_t index = 0; index < std::min(problems.size(), most_named); ++index) {
        text += (index == 0 ? "" : " | ") + problems[index].text();
    }
    return problems.size() > most_named
               ? fmt::format("{} | and {} more", text, problems.size() - most_named)
               : text;
}

void Sign::report(const std::string& subject, const std::string& message) {
    if (message.empty()) {
        reported_.erase(subject);
    } else if (std::exchange(reported_[subject], message) != message) {
        log("{}", message);
    }
}

// If the selector has a new layout, this gives it to the sources, the screens and the kiosk.
void Sign::follow_selector(Time now) {
    if (layout_ == selector_.layout()) {
        return;
    }
    layout_ = selector_.layout();
    sources_.set_layout(*layout_, now);
    assets_->set_layout(layout_);
    if (output_manager_) {
        output_manager_->set_layout(layout_);
    }

    const std::shared_ptr<const ui::Layout> kiosk = interactive_part(layout_);
    if (!kiosk) {
        input_controller_.reset();
        inputs_.session = std::make_shared<ui::SessionState>();
    } else if (input_controller_) {
        input_controller_->set_layout(kiosk);
    } else {
        input_controller_.emplace(kiosk, options_.use_input_devices);
    }
}

}  // namespace vitrine::runtime
