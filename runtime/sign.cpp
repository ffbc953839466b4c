#include "runtime/sign.h"

#include "base/log.h"

namespace vitrine::runtime {

Sign::Sign(std::filesystem::path file, SignOptions options, ui::Time now,
           const std::function<Player::MakeRenderer(const ui::Layout&)>& make_renderer)
    : file_(std::move(file)), options_(std::move(options)), sources_(options_.cache) {
    load(ui::Scrutiny::headers, now);
    player_.emplace(layout_, make_renderer(*layout_));
}

ui::Time Sign::step(ui::Time now) {
    if (watcher_.take_change()) {
        reload(now);
    }
    const ui::Time sources_due = sources_.step(now);
    log_problems(sources_.take_errors());
    log_problems(sources_.take_warnings());

    world_.data = sources_.data();
    world_.time_is_valid =
        world_.time_is_valid || layout_->trust_clock || options_.clock_is_right();
    return std::min(sources_due, player_->step(now, world_));
}

void Sign::reload(ui::Time now) {
    try {
        load(ui::Scrutiny::widgets, now);
        player_->set_layout(layout_);
        last_failure_.clear();
        log("reloaded {}", file_.string());
    } catch (const BadInput& bad) {
        if (std::exchange(last_failure_, bad.what()) != bad.what()) {
            log_problems(bad.problems());
            log("the sign stays as it was");
        }
    }
}

// The files are watched even if they are broken, so that mending them is seen.
void Sign::load(ui::Scrutiny scrutiny, ui::Time now) {
    std::vector<std::filesystem::path> files;
    try {
        layout_ = ui::load_layout(file_, scrutiny, &files);
    } catch (const BadInput&) {
        watcher_.watch(std::move(files));
        throw;
    }
    watcher_.watch(std::move(files));
    log_problems(layout_->warnings);
    sources_.set_layout(*layout_, now);
}

}  // namespace vitrine::runtime
