#include "runtime/output/output.h"

#include "base/log.h"

namespace vitrine::runtime {
namespace {

using namespace std::chrono_literals;

// After so many failures in a row, one plane is all that we ask of the display, for a while.
constexpr int failures_before_one_plane = 4;
constexpr auto time_on_one_plane = 1h;

// A screen that lasted this long has recovered.
constexpr auto proof_of_health = 30s;

bool keeps_all_of(const Assignment& offer, const Assignment& held) {
    ScreenRequest request = offer.request;
    const auto is_held = [&](const PlaneCaps& plane) {
        return std::count(held.request.planes.begin(), held.request.planes.end(), plane) > 0;
    };
    std::erase_if(request.planes, std::not_fn(is_held));
    return request == held.request && !request.planes.empty() &&
           offer.display.orientation == held.display.orientation;
}

Time when_free(const Renderer& renderer, Time now) {
    constexpr auto poll_interval = 4ms;
    return renderer.announces_free_screens() ? never : now + poll_interval;
}

}  // namespace

void Output::set_layout(std::shared_ptr<const ui::Layout> layout) {
    layout_ = std::move(layout);
    up_to_date_ = false;
    presented_at_.reset();
    if (scene_) {
        scene_->set_layout(content_of(layout_, index_));
    }
}

void Output::assign(std::optional<Assignment> assignment) {
    if (assignment && assignment_ && keeps_all_of(*assignment, *assignment_)) {
        died_ = screen_ && !screen_->is_alive();
    } else {
        if (assignment_ && !assignment) {
            log("{}: the screen has gone", assignment_->display.name);
            announced_ = false;
        }
        close();
        retry_.reset();
    }
    if (screen_) {
        assignment->request = assignment_->request;
    }
    assignment_ = std::move(assignment);
    failed_ = false;
}

Time Output::step(Renderer& renderer, Time now, const ui::SceneInputs& inputs, Stats& stats) {
    if (std::exchange(died_, false) && screen_) {
        fail("the picture was lost", now, stats);
    }
    if (screen_ && restricted_ && std::chrono::abs(now - opened_at_) >= time_on_one_plane) {
        close();
        retry_.reset();
    }
    if (!assignment_) {
        return never;
    }
    if (!screen_ && (failed_ || !retry_.is_due(now))) {
        return retry_.due();
    }
    try {
        if (!screen_) {
            open(renderer, now);
        }
        return follow_power_schedule(renderer, now, inputs, stats);
    } catch (const ScreenLost& lost) {
        fail(lost.what(), now, stats);
        return retry_.due();
    }
}

void Output::close() {
    screen_.reset();
    if (scene_) {
        scene_->suspend();
    }
}

ui::HitMap Output::hit_map(Time now, const ui::SceneInputs& inputs) {
    if (!scene_) {
        return {};
    }
    if (lit_scene() == nullptr) {
        return {scene_->viewport()};
    }
    scene_->advance_to(pacer_.frame_time(now), inputs);
    return {scene_->viewport(), scene_->controls()};
}

bool Output::is_in_provisional_mode() const {
    if (!assignment_) {
        return false;
    }
    if (layout_->screens[index_].mode) {
        return !assignment_->has_requested_mode;
    }
    return !assignment_->display.has_preferred_mode ||
           assignment_->request.mode.size.area() < largest_mode_area_;
}

void Output::open(Renderer& renderer, Time now) {
    ScreenRequest request = assignment_->request;
    restricted_ = retry_.attempts() >= failures_before_one_plane && request.planes.size() > 1;
    if (restricted_) {
        request.planes.resize(1);
    }
    opened_at_ = now;
    announced_ = false;
    up_to_date_ = false;
    presented_at_.reset();
    busy_since_.reset();
    powered_.reset();
    pacer_ = Pacer(request.mode.refresh_mhz);
    screen_ = renderer.open(request);
    largest_mode_area_ = std::max(largest_mode_area_, request.mode.size.area());
}

// A screen that is off is also black, in case it cannot be switched. It stays on while the time is
// not known.
Time Output::follow_power_schedule(const Renderer& renderer, Time now,
                                   const ui::SceneInputs& inputs, Stats& stats) {
    const ui::When& schedule = layout_->screens[index_].power;
    bool on = true;
    Time next = never;
    if (!schedule.conditions.empty()) {
        ui::SceneEnvironment environment = layout_->environment();
        environment.inputs = inputs;
        ui::EvalContext context(now, environment);
        on = !context.time_is_valid() || schedule.holds(context);
        next = context.next_change();
    }
    on = inputs.overrides->power.value_or(on || inputs.session->awake) ||
         !inputs.overrides->message.empty();
    if (std::exchange(powered_, on) != on) {
        screen_->set_power(on);
    }
    if (on) {
        return std::min(next, show(renderer, now, inputs, stats));
    }

    busy_since_.reset();
    if (scene_) {
        scene_->suspend();
    }
    const FrameResult result = screen_->show({});
    if (watcher_ && result.outcome == FrameResult::Outcome::presented) {
        watcher_({}, screen_->plan());
    }
    count(result, stats);
    return result.outcome == FrameResult::Outcome::busy ? std::min(next, when_free(renderer, now))
                                                        : next;
}

Time Output::show(const Renderer& renderer, Time now, const ui::SceneInputs& inputs, Stats& stats) {
    const std::optional<Duration> interval = update_interval();
    if (interval && presented_at_ &&
        period_start(now, *interval) == period_start(*presented_at_, *interval)) {
        return period_start(now, *interval) + *interval;
    }
    const ui::Viewport viewport =
        viewport_of(layout_, index_, *assignment_, renderer.max_image_side());
    if (!scene_ || scene_->viewport() != viewport) {
        scene_ = std::make_unique<ui::Scene>(content_of(layout_, index_), viewport);
        debug_presenter_.reset();
    }
    const ui::Layout& content = *content_of(layout_, index_);
    if (content.diagnostics != (debug_presenter_ != nullptr)) {
        debug_presenter_ =
            content.diagnostics ? std::make_unique<DebugPresenter>(viewport) : nullptr;
    }

    const Instant began = monotonic_now();
    const Time frame_time = pacer_.frame_time(now);
    scene_->advance_to(frame_time, inputs);
    log_problems(scene_->take_problems());
    log_problems(scene_->take_notes());

    const FrameResult result = debug_presenter_
                                   ? debug_presenter_->show(*screen_, scene_->pictures(), content,
                                                            *inputs.data, now, began)
                                   : screen_->show(scene_->pictures());
    if (result.outcome == FrameResult::Outcome::busy) {
        busy_since_ = busy_since_.value_or(now);
        return when_free(renderer, now);
    }
    busy_since_.reset();
    if (watcher_ && result.outcome == FrameResult::Outcome::presented) {
        std::vector<LayerFrame> layers = scene_->pictures();
        layers.resize(screen_->plan().reasons.size(), {.name = "diagnostics"});
        watcher_(layers, screen_->plan());
    }
    scene_->mark_shown();
    scene_->prepare_ahead();
    count(result, stats);

    const bool presented = result.outcome == FrameResult::Outcome::presented;
    shown_for_ = frame_time;
    presented_at_ = presented ? now : presented_at_;
    stats.missed_refreshes += pacer_.refreshes_missed_before(frame_time);
    const Time next =
        std::min(pacer_.after_frame(now, frame_time, presented, scene_->next_change()),
                 debug_presenter_ ? debug_presenter_->due() : never);
    if (interval && presented) {
        return std::max(next, period_start(now, *interval) + *interval);
    }
    return result.full && next <= now ? when_free(renderer, now) : next;
}

// The cap allows one update in each period of this length.
std::optional<Duration> Output::update_interval() const {
    const std::shared_ptr<const ui::Layout> content = content_of(layout_, index_);
    if (!content->max_rate && !content->reduced_motion) {
        return std::nullopt;
    }
    return std::chrono::round<Duration>(
        std::chrono::duration<double>(1 / content->max_rate.value_or(1)));
}

void Output::count(const FrameResult& result, Stats& stats) {
    if (result.outcome != FrameResult::Outcome::busy && !std::exchange(up_to_date_, true)) {
        ++stats.openings;
    }
    if (result.outcome != FrameResult::Outcome::presented) {
        return;
    }
    if (std::exchange(has_shown_, true)) {
        ++stats.frames;
        stats.pixels_painted += result.pixels_painted;
        stats.pixels_presented += result.pixels_presented;
        stats.pixels_in_full += assignment_->request.mode.size.area();
    }
    if (!std::exchange(announced_, true)) {
        const std::optional<Mode>& desired = layout_->screens[index_].mode;
        log(Priority::info, "{}: showing at {} on {} plane(s){}", assignment_->display.name,
            to_string(assignment_->request.mode), screen_->plan().planes.size(),
            assignment_->has_requested_mode ? "" : ", as it does not offer " + to_string(*desired));
    }
}

void Output::fail(const std::string& cause, Time now, Stats& stats) {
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
