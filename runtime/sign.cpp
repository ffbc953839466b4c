#include "runtime/sign.h"

#include "base/log.h"

namespace vitrine::runtime {

Sign::Sign(std::filesystem::path file, SignOptions options, ui::Time now,
           const std::function<Player::MakeRenderer(const ui::Layout&)>& make_renderer)
    : file_(std::move(file)), options_(std::move(options)), sources_(options_.cache) {
    try {
        // A damaged image is worth finding early only if something better can be shown.
        load(options_.state.empty() ? ui::Scrutiny::headers : ui::Scrutiny::widgets, now);
    } catch (const BadInput& bad) {
        if (options_.state.empty()) {
            throw;
        }
        last_failure_ = bad.what();
        log_problems(bad.problems(), Priority::error);
        stand_in(bad, now);
        log("showing {}", describe());
    }
    player_.emplace(layout_, make_renderer(*layout_));
}

ui::Time Sign::step(ui::Time now) {
    if (watcher_.take_change() || fallback_.take_change()) {
        reload(now);
    }
    const ui::Time sources_due = sources_.step(now);
    log_problems(sources_.take_errors());
    log_problems(sources_.take_warnings());

    world_.data = sources_.data();
    world_.time_is_valid =
        world_.time_is_valid || layout_->trust_clock || options_.clock_is_right();
    const ui::Time kiosk_due = attendant_ ? attendant_->step(*player_, now, world_) : ui::never;
    const ui::Time player_due = player_->step(now, world_);
    if (player_->has_shown()) {
        fallback_.on_shown();
    }
    return std::min({sources_due, kiosk_due, player_due});
}

void Sign::handle(const ui::InputEvent& event, ui::Time now) {
    if (attendant_) {
        attendant_->handle(event, *player_, now, world_);
    }
}

void Sign::reload(ui::Time now) {
    try {
        load(ui::Scrutiny::widgets, now);
        last_failure_.clear();
        log(Priority::info, "reloaded {}", file_.string());
    } catch (const BadInput& bad) {
        if (std::exchange(last_failure_, bad.what()) != bad.what()) {
            log_problems(bad.problems(), Priority::error);
            log("the sign stays as it was");
        }
        if (fallback_.shows_error()) {
            stand_in(bad, now);
        }
    }
}

// The files are watched even if they are broken, so that mending them is seen.
void Sign::load(ui::Scrutiny scrutiny, ui::Time now) {
    const auto began = std::chrono::system_clock::now();
    std::vector<std::filesystem::path> files;
    try {
        adopt(ui::load_layout(file_, scrutiny, &files), now);
    } catch (const BadInput&) {
        watcher_.watch(std::move(files));
        throw;
    }
    fallback_.on_loaded(*layout_, files, began);
    watcher_.watch(std::move(files));
    log_problems(layout_->warnings);
}

void Sign::stand_in(const BadInput& bad, ui::Time now) {
    adopt(fallback_.stand_in(bad), now);
}

void Sign::adopt(std::shared_ptr<const ui::Layout> layout, ui::Time now) {
    layout_ = std::move(layout);
    sources_.set_layout(*layout_, now);
    if (player_) {
        player_->set_layout(layout_);
    }

    const std::shared_ptr<const ui::Layout> kiosk = interactive_part(layout_);
    if (!kiosk) {
        attendant_.reset();
        world_.visit = std::make_shared<ui::Visit>();
    } else if (attendant_) {
        attendant_->set_layout(kiosk);
    } else {
        attendant_.emplace(kiosk, options_.use_input_devices);
    }
}

}  // namespace vitrine::runtime
