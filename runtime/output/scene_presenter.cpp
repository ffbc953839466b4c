#include "runtime/output/scene_presenter.h"

#include "base/log.h"

namespace vitrine::runtime {

void ScenePresenter::set_layout(std::shared_ptr<const ui::Layout> layout) {
    layout_ = std::move(layout);
    if (scene_) {
        scene_->set_layout(layout_);
    }
}

void ScenePresenter::set_viewport(const ui::Viewport& viewport) {
    if (!scene_ || scene_->viewport() != viewport) {
        scene_ = std::make_unique<ui::Scene>(layout_, viewport);
        debug_.reset();
    }
}

FrameResult ScenePresenter::show(Screen& screen, Time now, Time frame_time,
                                 const ui::SceneInputs& inputs) {
    if (layout_->diagnostics != (debug_ != nullptr)) {
        debug_ =
            layout_->diagnostics ? std::make_unique<DebugPresenter>(scene_->viewport()) : nullptr;
    }

    const Instant began = monotonic_now();
    scene_->advance_to(frame_time, inputs);
    log_problems(scene_->take_problems());
    log_problems(scene_->take_notes());

    scene_->layer_frames(layers_);
    const FrameResult result =
        debug_ ? debug_->show(screen, effects_, layers_, *layout_, *inputs.data, now, began)
               : effects_.show(screen, layers_);
    if (result.outcome == FrameResult::Outcome::busy) {
        return result;
    }
    if (watcher_ && result.outcome == FrameResult::Outcome::presented) {
        tell_watcher(screen);
    }
    scene_->mark_shown();
    scene_->prepare_ahead();
    return result;
}

FrameResult ScenePresenter::show_nothing(Screen& screen) {
    suspend();
    const FrameResult result = screen.show({});
    if (watcher_ && result.outcome == FrameResult::Outcome::presented) {
        watcher_({}, screen.plan());
    }
    return result;
}

void ScenePresenter::suspend() {
    if (scene_) {
        scene_->suspend();
    }
}

void ScenePresenter::tell_watcher(const Screen& screen) const {
    std::vector<LayerFrame> layers = layers_;
    if (debug_) {
        layers.push_back({.name = "diagnostics"});
    }
    watcher_(layers, effects_.plan(screen, layers));
}

}  // namespace vitrine::runtime
