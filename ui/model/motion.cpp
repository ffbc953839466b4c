#include "ui/model/motion.h"

#include <algorithm>
#include <cmath>

namespace vitrine::ui {
namespace {

yaml::ValueType<Easing> easing() {
    return yaml::choice<Easing>({{"linear", Easing::linear},
                                 {"ease-in", Easing::ease_in},
                                 {"ease-out", Easing::ease_out},
                                 {"ease-in-out", Easing::ease_in_out},
                                 {"step", Easing::step}});
}

yaml::ValueType<Transition::Type> transition_type() {
    using Type = Transition::Type;
    return yaml::choice<Type>({{"none", Type::none},
                               {"fade", Type::fade},
                               {"slide", Type::slide},
                               {"wipe", Type::wipe},
                               {"zoom", Type::zoom}});
}

// The effects on the item that leaves and on the one that comes, at `share` of the way.
std::pair<Effect, Effect> effects_of(const Transition& transition, double share, const Box& frame,
                                     bool covers) {
    using Direction = Transition::Direction;
    const bool across =
        transition.direction == Direction::left || transition.direction == Direction::right;
    const double sign =
        transition.direction == Direction::left || transition.direction == Direction::up ? -1 : 1;
    const auto shifted = [&](double by) {
        return Transform{1, 1, across ? sign * by * frame.width : 0,
                         across ? 0 : sign * by * frame.height};
    };
    const Effect beneath{.opacity = covers ? 1 : 1 - share};

    switch (transition.type) {
    case Transition::Type::slide:
        return {{shifted(share), frame}, {shifted(share - 1), frame}};
    case Transition::Type::wipe:
        return {{.clip = intersect(shifted(share).apply(frame), frame)},
                {.clip = intersect(shifted(share - 1).apply(frame), frame)}};
    case Transition::Type::zoom: {
        // It starts at an eighth, which is as far as most planes can shrink.
        const Box seed{frame.x + frame.width * 7 / 16, frame.y + frame.height * 7 / 16,
                       frame.width / 8, frame.height / 8};
        return {beneath, {Transform::between(frame, mix(seed, frame, share)), frame}};
    }
    default:
        return {{.opacity = beneath.opacity, .fade = FadeSide{false, share}},
                {.opacity = share, .fade = FadeSide{true, share}}};
    }
}

}  // namespace

double ease(Easing easing, double progress) {
    switch (easing) {
    case Easing::ease_in:
        return progress * progress * progress;
    case Easing::ease_out:
        return 1 - std::pow(1 - progress, 3);
    case Easing::ease_in_out:
        return progress * progress * (3 - 2 * progress);
    case Easing::step:
        return std::floor(progress);
    case Easing::linear:
        break;
    }
    return progress;
}

Box mix(const Box& from, const Box& to, double share) {
    return {std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share),
            std::lerp(from.width, to.width, share), std::lerp(from.height, to.height, share)};
}

std::vector<VisibleItem> play(const std::vector<PlaylistItem>& candidates, bool shuffle,
                              const Box& frame,
                              const std::function<const Transition&(size_t)>& transition_of,
                              const std::function<bool(size_t)>& covers, EvalContext& context) {
    const std::optional<PlaylistSlot> turn = turn_at(candidates, shuffle, context.now);
    if (!turn) {
        return {};
    }
    const PlaylistSlot before = *turn_at(candidates, shuffle, turn->start - Duration(1));
    if (before.index == turn->index) {
        return {{*turn, {}, true}};
    }

    context.expect_content_change(turn->end);
    std::vector<VisibleItem> shown =
        change_over(before, *turn, transition_of(turn->index), frame, covers(turn->index), context);
    for (VisibleItem& item : shown) {
        item.effect.fades_in = transition_of(item.turn.index).type == Transition::Type::fade;
    }
    return shown;
}

std::vector<VisibleItem> change_over(const PlaylistSlot& before, const PlaylistSlot& turn,
                                     const Transition& transition, const Box& frame, bool covers,
                                     EvalContext& context) {
    const Duration length = std::min(transition.duration, turn.end - turn.start);
    if (transition.type == Transition::Type::none || !context.may_move() ||
        before.index == turn.index || context.now < turn.start ||
        context.now >= turn.start + length) {
        return {{turn}};
    }
    context.expect_every_frame();
    const double share =
        ease(transition.easing, std::chrono::duration<double>(context.now - turn.start) / length);
    const auto [leaving, coming] = effects_of(transition, share, frame, covers);
    return {{before, leaving}, {turn, coming}};
}

Keyframe animate(const std::vector<Keyframe>& keyframes, Repeat repeat, Time start,
                 EvalContext& context) {
    const Duration length = keyframes.back().at;
    const Duration age = context.now - start;
    if (!context.may_move() || length == Duration(0) || (repeat == Repeat::once && age >= length)) {
        return repeat == Repeat::once ? keyframes.back() : keyframes.front();
    }
    const Duration cycle = repeat == Repeat::bounce ? 2 * length : length;
    const Duration phase = (age % cycle + cycle) % cycle;
    const bool returning = phase >= length;
    const Duration at = returning ? cycle - phase - Duration(1) : phase;

    const auto to = std::find_if(keyframes.begin(), keyframes.end(),
                                 [&](const Keyframe& one) { return one.at > at; });
    const Keyframe& from = *(to - 1);
    const Box from_src = from.src->within({});
    const Box from_dst = from.dst->within({});
    const bool rests = from_src == to->src->within({}) && from_dst == to->dst->within({}) &&
                       from.opacity == to->opacity;
    if (rests || to->easing == Easing::step) {
        context.expect(context.now + (returning ? at - from.at + Duration(1) : to->at - at));
        return from;
    }

    context.expect_every_frame();
    const double share =
        ease(to->easing, std::chrono::duration<double>(at - from.at) / (to->at - from.at));
    return {at, RelativeBox::exactly(mix(from_src, to->src->within({}), share)),
            RelativeBox::exactly(mix(from_dst, to->dst->within({}), share)),
            std::lerp(*from.opacity, *to->opacity, share)};
}

yaml::Keys transition_keys(Transition& transition) {
    using Direction = Transition::Direction;
    const auto direction = yaml::choice<Direction>({{"left", Direction::left},
                                                    {"right", Direction::right},
                                                    {"up", Direction::up},
                                                    {"down", Direction::down}});
    return {
        key("type", transition.type, transition_type(), "How the new item replaces the old one")
            .required(),
        key("direction", transition.direction, direction,
            "The direction in which a slide or a wipe moves"),
        key("duration", transition.duration, duration(Duration(0)),
            "How long the transition lasts. It counts as the start of the new item's own duration"),
        key("easing", transition.easing, easing(), "How its speed varies"),
    };
}

yaml::Keys keyframe_keys(Keyframe& keyframe) {
    return {
        key("at", keyframe.at, duration(Duration(0)),
            "The keyframe's time from the start. Each must be later than the one before")
            .required(),
        key("src", keyframe.src, relative_box(),
            "The layer's `src` at that time. Default: as in the keyframe before"),
        key("dst", keyframe.dst, relative_box(),
            "The layer's `dst` at that time. Default: as in the keyframe before"),
        key("opacity", keyframe.opacity, yaml::number(0, 1),
            "The layer's `opacity` at that time. Default: as in the keyframe before"),
        key("easing", keyframe.easing, easing(),
            "How the speed varies on the way to this keyframe"),
    };
}

// A bare word is the type.
yaml::ValueType<Transition> transition() {
    yaml::ValueType<Transition> kind =
        yaml::record("type, or transition", "a transition", transition_keys);
    kind.read = [read_map = kind.read](const yaml::Node& node, yaml::Report& report) {
        return node.type == yaml::Node::Type::map
                   ? read_map(node, report)
                   : Transition{transition_type().read(node, report)};
    };
    kind.schema = yaml::either_schema(transition_type().schema, kind.schema);
    return kind;
}

}  // namespace vitrine::ui
