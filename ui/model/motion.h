#pragma once

#include "ui/expr/eval_context.h"
#include "ui/model/playlist.h"
#include "ui/style/values.h"

namespace vitrine::ui {

enum class Easing { linear, ease_in, ease_out, ease_in_out, step };

[[nodiscard]] double ease(Easing easing, double progress);
[[nodiscard]] Box mix(const Box& from, const Box& to, double share);

// One side of a cross-fade.
struct FadeSide {
    bool is_coming = false;
    double share = 0;  // of the coming side in the mean of the two
};

// What a transition does to one of its two sides, in the space of the frame that they share.
struct Effect {
    Transform move;
    std::optional<Box> clip;
    double opacity = 1;

    // Opacities alone give the mean of two pictures only in simple cases. The scene sees to the
    // rest.
    std::optional<FadeSide> fade;
    bool fades_in = false;  // at the start of each of its turns
};

struct Transition {
    enum class Type { none, fade, slide, wipe, zoom };
    enum class Direction { left, right, up, down };

    Type type = Type::none;
    Direction direction = Direction::left;
    Duration duration = std::chrono::milliseconds(700);
    Easing easing = Easing::ease_in_out;
};

// An item of a playlist that is on screen.
struct VisibleItem {
    PlaylistSlot turn;
    Effect effect;
    bool alone = false;  // it has no other to take turns with
};

// What a playlist shows in `frame`, bottom first: one item, or two in a transition. `covers` says
// whether an item hides all that is beneath it.
[[nodiscard]] std::vector<VisibleItem> play(
    const std::vector<PlaylistItem>& candidates, bool shuffle, const Box& frame,
    const std::function<const Transition&(size_t)>& transition_of,
    const std::function<bool(size_t)>& covers, EvalContext& context);

// The same for one change, from `before` to `turn`.
[[nodiscard]] std::vector<VisibleItem> change_over(const PlaylistSlot& before,
                                                   const PlaylistSlot& turn,
                                                   const Transition& transition, const Box& frame,
                                                   bool covers, EvalContext& context);

// After loading, all three values are set, and the rectangles are in pixels.
struct Keyframe {
    Duration at{0};
    std::optional<RelativeBox> src;
    std::optional<RelativeBox> dst;
    std::optional<double> opacity;
    Easing easing = Easing::ease_in_out;  // on the way to this one
    FileLocation location;
};

enum class Repeat { loop, bounce, once };

// Where `keyframes` have a layer, counting from `start`.
[[nodiscard]] Keyframe animate(const std::vector<Keyframe>& keyframes, Repeat repeat, Time start,
                               EvalContext& context);

[[nodiscard]] yaml::Keys transition_keys(Transition& transition);
[[nodiscard]] yaml::Keys keyframe_keys(Keyframe& keyframe);
[[nodiscard]] yaml::ValueType<Transition> transition();

}  // namespace vitrine::ui
