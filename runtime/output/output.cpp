#include "runtime/output/output.h"

#include "base/log.h"
#include "runtime/effects/pixel_shift.h"

namespace vitrine::runtime {
namespace {

// Reduced motion caps a layout at one update a second, unless it names a rate.
std::optional<Duration> update_interval_of(const ui::Layout& layout) {
    if (!layout.max_rate && !layout.reduced_motion) {
        return std::nullopt;
    }
    return std::chrono::round<Duration>(
        std::chrono::duration<double>(1 / layout.max_rate.value_or(1)));
}

}  // namespace

Output::Output(std::shared_ptr<const ui::Layout> layout, size_t index) : index_(index) {
    set_layout(std::move(layout));
}

void Output::set_layout(std::shared_ptr<const ui::Layout> layout) {
    layout_ = std::move(layout);
    const std::shared_ptr<const ui::Layout> content = content_of(layout_, index_);
    presenter_.set_layout(content);
    scheduler_.set_update_interval(update_interval_of(*content));
    schedule_.reset();
    may_move_planes_ = true;
    shown_.layout = false;
}

void Output::assign(std::optional<Assignment> assignment, const ProbeResult& probe) {
    devices_.configure(setup(), probe, assignment ? assignment->display.name : "");
    if (connection_.assignment() && !assignment) {
        log("{}: the screen has gone", connection_.assignment()->display.name);
        shown_.on_this_screen = false;
        memory_shortage_ = {};
    }
    if (!assignment) {
        failure_.clear();
    }
    connection_.assign(std::move(assignment));
    if (screen() == nullptr) {
        presenter_.suspend();
    }
}

Time Output::step(Renderer& renderer, Time now, const ui::SceneInputs& inputs, Stats& stats) {
    const ScreenSchedule::Wanted wanted = schedule_.evaluate(*layout_, setup(), now, inputs);
    const Time tv_due = devices_.switch_tv(wanted.on, now);
    return std::min({wanted.until, tv_due, step_screen(renderer, wanted, now, inputs, stats)});
}

Time Output::step_screen(Renderer& renderer, const ScreenSchedule::Wanted& wanted, Time now,
                         const ui::SceneInputs& inputs, Stats& stats) {
    if (connection_.state() == OutputConnection::State::lost) {
        fail("the picture was lost", now, stats);
    }
    if (connection_.should_retry_all_planes(now)) {
        close();
        forget_failures();
    }
    if (connection_.state() == OutputConnection::State::unassigned) {
        return never;
    }
    try {
        if (connection_.is_ready_to_open(now)) {
            open(renderer, now);
        }
        if (screen() != nullptr) {
            return update(renderer, wanted, now, inputs, stats);
        }
    } catch (const OutOfScanoutMemory& lost) {
        memory_shortage_.note_mode_too_large(assignment()->request);
        fail(lost.what(), now, stats);
    } catch (const ScreenLost& lost) {
        fail(lost.what(), now, stats);
    }
    return connection_.retry_due();
}

void Output::close() {
    connection_.close();
    presenter_.suspend();
}

ui::HitMap Output::hit_map(Time now, const ui::SceneInputs& inputs) {
    ui::Scene* const scene = presenter_.scene();
    if (scene == nullptr) {
        return {};
    }
    if (lit_scene() == nullptr) {
        return {scene->viewport()};
    }
    scene->advance_to(scheduler_.frame_time(now), inputs);
    return {scene->viewport(), scene->hit_areas(), shown_.offset};
}

bool Output::is_in_provisional_mode() const {
    if (!assignment()) {
        return false;
    }
    if (setup().mode) {
        return !assignment()->has_requested_mode;
    }
    return !assignment()->display.has_preferred_mode || connection_.had_larger_mode();
}

void Output::open(Renderer& renderer, Time now) {
    shown_ = {.ever = shown_.ever};
    powered_.reset();
    devices_.brightness().restart();
    scheduler_.restart(assignment()->request.mode.refresh_mhz, renderer.announces_free_screens());
    connection_.open(renderer, now);
}

Time Output::update(const Renderer& renderer, const ScreenSchedule::Wanted& wanted, Time now,
                    const ui::SceneInputs& inputs, Stats& stats) {
    devices_.brightness().set(*screen(), wanted.brightness);
    if (std::exchange(powered_, wanted.on) != wanted.on) {
        screen()->set_power(wanted.on);
    }
    if (wanted.on) {
        return show(renderer, now, inputs, stats);
    }

    // A screen that is off is also black, in case it cannot be switched.
    const FrameResult result = presenter_.show_nothing(*screen());
    count(result, stats);
    return scheduler_.after_dark_frame(now, result);
}

Time Output::show(const Renderer& renderer, Time now, const ui::SceneInputs& inputs, Stats& stats) {
    if (const std::optional<Time> allowed = scheduler_.capped_until(now)) {
        return *allowed;
    }
    presenter_.set_viewport(viewport_of(layout_, index_, *assignment(), renderer.max_image_side()));

    const Time frame_time = scheduler_.frame_time(now);
    const Point offset = pixel_shift_at(frame_time, setup().pixel_shift);
    presenter_.effects().configure(effect_settings(offset));
    const FrameResult result = presenter_.show(*screen(), now, frame_time, inputs);
    if (result.outcome == FrameResult::Outcome::busy) {
        return scheduler_.after_busy(now);
    }
    count(result, stats);
    stats.missed_refreshes += scheduler_.refreshes_missed_before(frame_time);
    shown_.offset = offset;

    Time next_change = presenter_.scene()->next_change();
    if (setup().pixel_shift > 0) {
        next_change = std::min(next_change,
                               period_start(frame_time, pixel_shift_period) + pixel_shift_period);
    }
    return scheduler_.after_frame(now, result, next_change, presenter_.overlay_due());
}

EffectSettings Output::effect_settings(Point offset) const {
    const ScreenRequest& request = assignment()->request;
    return {
        .screen = request.mode.size,
        .offset = rotate_offset(offset, presenter_.scene()->viewport().rotation),
        .movable_planes =
            std::span(request.planes).first(may_move_planes_ ? request.planes.size() : 0),
        .brightness = devices_.brightness().painted_level(),
        .dither = ui::dither_levels(setup().dither, assignment()->display.levels),
    };
}

void Output::count(const FrameResult& result, Stats& stats) {
    if (result.outcome != FrameResult::Outcome::busy && !std::exchange(shown_.layout, true)) {
        ++stats.layouts_shown;
    }
    if (result.outcome != FrameResult::Outcome::presented) {
        return;
    }
    failure_.clear();
    const Assignment& assigned = *assignment();
    stats.scanout_bytes = std::max(stats.scanout_bytes, result.scanout_bytes);
    if (result.short_of_memory) {
        memory_shortage_.note_fewer_planes(assigned.request);
    }
    if (std::exchange(shown_.ever, true)) {
        ++stats.frames;
        stats.pixels_painted += result.pixels_painted;
        stats.pixels_presented += result.pixels_presented;
        stats.pixels_in_full += assigned.request.mode.size.area();
    }
    if (!std::exchange(shown_.on_this_screen, true)) {
        log(Priority::info, "{}: showing at {} on {} plane(s){}", assigned.display.name,
            to_string(assigned.request.mode), screen()->plan().planes.size(),
            assigned.has_requested_mode ? ""
                                        : ", as it does not offer " + to_string(*setup().mode));
    }
}

void Output::fail(const std::string& cause, Time now, Stats& stats) {
    const std::string failure =
        fmt::format("{}: {}; starting it again", assignment()->display.name, cause);

    // A screen that cannot even be opened is tried for ever, and would say the same each time.
    if (std::exchange(failure_, failure) != failure || screen() != nullptr) {
        log("{}", failure);
    }
    may_move_planes_ = may_move_planes_ && !presenter_.effects().moved_planes();
    connection_.fail(now);
    presenter_.suspend();
    ++stats.recoveries;
}

}  // namespace vitrine::runtime
