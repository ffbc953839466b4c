#include "runtime/output.h"

#include "base/log.h"

namespace vitrine::runtime {
namespace {

using namespace std::chrono_literals;

// After so many failures in a row, one plane is all that we ask of the display.
constexpr int failures_before_one_plane = 4;

// A screen that lasted this long has recovered.
constexpr auto proof_of_health = 30s;

}  // namespace

void Output::assign(std::optional<Assignment> assignment) {
    const bool same = assignment && assignment_ && assignment->request == assignment_->request &&
                      assignment->display.orientation == assignment_->display.orientation;
    if (!same) {
        if (assignment_ && !assignment) {
            log("{}: the screen has gone", assignment_->display.name);
        }
        close();
        retry_.reset();
    } else if (screen_ && !screen_->is_alive()) {
        died_ = true;
    }
    assignment_ = std::move(assignment);
    failed_ = false;
}

ui::Time Output::step(Renderer& renderer, ui::Time now, Stats& stats) {
    if (std::exchange(died_, false) && screen_) {
        fail("the picture was lost", now, stats);
    }
    if (!assignment_) {
        return ui::never;
    }
    if (!screen_ && (failed_ || !retry_.is_due(now))) {
        return retry_.due();
    }
    try {
        if (!screen_) {
            open(renderer, now);
        }
        return show(renderer, now, stats);
    } catch (const ScreenLost& lost) {
        fail(lost.what(), now, stats);
        return retry_.due();
    }
}

bool Output::is_in_provisional_mode() const {
    if (!assignment_) {
        return false;
    }
    if (layout_->screens[index_].mode) {
        return !assignment_->mode_as_wished;
    }
    return !assignment_->display.has_preferred_mode ||
           assignment_->request.mode.size.area() < largest_mode_area_;
}

void Output::open(Renderer& renderer, ui::Time now) {
    ScreenRequest request = assignment_->request;
    if (retry_.attempts() >= failures_before_one_plane && request.planes.size() > 1) {
        request.planes.resize(1);
    }
    opened_at_ = now;
    announced_ = false;
    screen_ = renderer.open(request);
    largest_mode_area_ = std::max(largest_mode_area_, request.mode.size.area());

    const ui::Viewport viewport =
        viewport_of(layout_, index_, *assignment_, renderer.max_image_side());
    if (!scene_ || scene_->viewport() != viewport) {
        scene_.emplace(content_of(layout_, index_), viewport);
    }
}

ui::Time Output::show(const Renderer& renderer, ui::Time now, Stats& stats) {
    scene_->advance_to(now);
    for (const Problem& problem : scene_->take_problems()) {
        log_line(problem.text());
    }

    const FrameResult result = screen_->show(scene_->pictures());
    if (result.outcome == FrameResult::Outcome::busy) {
        constexpr auto poll_interval = 4ms;
        return renderer.announces_free_screens() ? ui::never : now + poll_interval;
    }
    scene_->mark_shown();

    if (result.outcome == FrameResult::Outcome::presented && std::exchange(has_shown_, true)) {
        ++stats.frames;
        stats.pixels_painted += result.pixels_painted;
        stats.pixels_presented += result.pixels_presented;
    }
    if (!std::exchange(announced_, true)) {
        const std::optional<Mode>& wish = layout_->screens[index_].mode;
        log("{}: showing at {} on {} plane(s){}", assignment_->display.name,
            to_string(assignment_->request.mode), screen_->plan().planes.size(),
            assignment_->mode_as_wished ? "" : ", as it does not offer " + to_string(*wish));
    }
    return scene_->next_change();
}

void Output::fail(const std::string& cause, ui::Time now, Stats& stats) {
    if (screen_ && std::chrono::abs(now - opened_at_) > proof_of_health) {
        retry_.reset();
    }
    log("{}: {}; starting it again", assignment_->display.name, cause);
    close();
    failed_ = true;
    retry_.schedule(now);
    ++stats.recoveries;
}

}  // namespace vitrine::runtime
