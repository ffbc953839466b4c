#include "ui/scene/layer_list_builder.h"

#include <fmt/core.h>

#include <algorithm>

#include "ui/scene/system_layers.h"
#include "ui/scene/pages.h"

namespace vitrine::ui {
namespace {

bool all_hold(const std::vector<const When*>& conditions, Moment& moment) {
    return std::all_of(conditions.begin(), conditions.end(),
                       [&](const When* one) { return one->holds(moment); });
}

bool is_scaled(const RelativeBox& src, const RelativeBox& dst) {
    return src.sides[2].value != dst.sides[2].value || src.sides[3].value != dst.sides[3].value;
}

// The layer's own image, without any content yet.
Shot frame_layer(const Layer& layer, Time start, const Viewport& viewport, Moment& moment) {
    const bool animated = !layer.keyframes.empty();
    const Keyframe state = animated ? animate(layer.keyframes, layer.repeat, start, moment)
                                    : Keyframe{{}, layer.src, layer.dst, layer.opacity};
    const Box dst = state.dst->within({});
    Shot shot{
        .pose = {to_box(whole(*layer.size)), state.src->within({}), dst, dst, dst,
                 layer.has_own_src || animated},
        .opacity = *state.opacity,
        .moves = animated,
        .fading = std::any_of(layer.keyframes.begin(), layer.keyframes.end(),
                              [&](const Keyframe& one) { return one.opacity != state.opacity; }),
    };
    if (animated) {
        const bool scales =
            std::any_of(layer.keyframes.begin(), layer.keyframes.end(),
                        [](const Keyframe& one) { return is_scaled(*one.src, *one.dst); });
        shot.pose.density =
            std::min(viewport.from_canvas.scale_x, scales ? 1 : viewport.from_canvas.scale_x);
    }
    return shot;
}

Shot frame_sprite(Sprite sprite, const Shot& layer) {
    const Transform to_canvas = Transform::between(layer.pose.src, layer.pose.dst);
    const Box clip = to_canvas.apply(sprite.effect.clip.value_or(sprite.dst));
    return {
        .name = layer.name + sprite.suffix,
        .pose = {sprite.all, sprite.src, to_canvas.apply(sprite.dst),
                 to_canvas.apply(sprite.effect.move.apply(sprite.dst)),
                 intersect(clip, layer.pose.dst), true, sprite.density},
        .opacity = layer.opacity * sprite.effect.opacity,
        .moves = true,
        .fading = layer.fading || sprite.effect.opacity < 1,
        .is_video = sprite.is_video,
        .part_count = 1,
        .draw = [draw = std::move(sprite.draw)](size_t, Sketch& sketch,
                                                Moment& moment) { draw(sketch, moment); },
        .version = sprite.version,
    };
}

void apply_effect(const Effect& effect, Shot& shot) {
    shot.pose.shown = effect.move.apply(shot.pose.shown);
    shot.pose.clip = effect.move.apply(shot.pose.clip);
    shot.pose.clip = intersect(shot.pose.clip, effect.clip.value_or(shot.pose.clip));
    shot.opacity *= effect.opacity;
    shot.fading = shot.fading || effect.opacity < 1;
}

}  // namespace

Director::Director(const Layout& layout) : layout_(layout) {
    for (const Layer& layer : layout.layers) {
        layers_.push_back({&layer, layer.name, arrange(layer.widgets)});
    }
    for (const Page& page : layout.pages) {
        std::vector<Arrangement>& arrangements = pages_.emplace_back();
        for (const Layer& layer : page.layers) {
            arrangements.push_back({&layer, page.name + '/' + layer.name, arrange(layer.widgets)});
        }
    }
}

// Runs of still widgets have even indices, and may be empty.
std::vector<Director::Run> Director::arrange(std::span<const Element> widgets) {
    std::vector<Run> runs(1);
    const std::function<void(std::span<const Element>, const std::vector<const When*>&)> add =
        [&](std::span<const Element> all, const std::vector<const When*>& inherited) {
            for (const Element& element : all) {
                Item item{&element, inherited};
                item.conditions.push_back(&element.when);
                if (element.widget->moves()) {
                    runs.push_back({{item}, arrange(element.widget->fallback())});
                    runs.emplace_back();
                } else {
                    runs.back().items.push_back(item);
                }
                add(element.widget->children(), item.conditions);
            }
        };
    add(widgets, {});
    return runs;
}

std::vector<Shot> Director::cast(const Viewport& viewport, Moment& moment) const {
    std::vector<Shot> shots;
    for (const bool under : {true, false}) {
        for (const Arrangement& arrangement : layers_) {
            if (arrangement.layer->under_pages == under) {
                cast_layer(arrangement, {}, viewport, moment, shots);
            }
        }
        if (under) {
            cast_pages(viewport, moment, shots);
        }
    }
    if (const std::string& message = moment.setting.world.orders->message; !message.empty()) {
        shots.push_back(urgent_message(message, viewport));
    }
    if (const auto& mouse = moment.setting.world.visit->mouse) {
        shots.push_back(mouse_arrow(*mouse, viewport));
    }
    return shots;
}

void Director::cast_pages(const Viewport& viewport, Moment& moment,
                          std::vector<Shot>& shots) const {
    const bool any_transition =
        std::any_of(layout_.pages.begin(), layout_.pages.end(), [&](const Page& page) {
            return transition_into(layout_, page).type != Transition::Type::none;
        });
    const std::vector<Appearance> shown = pages_on_screen(layout_, moment);
    if (!shown.empty()) {
        const Appearance& page = shown.back();
        moment.plays.insert(
            {"page", layout_.pages[page.turn.index].name, page.alone ? Time() : page.turn.start});
    }
    for (const Appearance& page : shown) {
        const Context context{page.effect, page.alone ? Time() : page.turn.start, any_transition,
                              &page != &shown.back()};
        for (const Arrangement& arrangement : pages_[page.turn.index]) {
            cast_layer(arrangement, context, viewport, moment, shots);
        }
    }
}

void Director::cast_layer(const Arrangement& arrangement, const Context& context,
                          const Viewport& viewport, Moment& moment, std::vector<Shot>& shots) {
    const Layer& layer = *arrangement.layer;
    const std::vector<Run>& runs = arrangement.runs;
    if (!layer.when.holds(moment)) {
        return;
    }
    const size_t first_shot = shots.size();
    const Take take{viewport, context.start, moment, shots};
    Shot frame = frame_layer(layer, context.start, viewport, moment);
    frame.name = arrangement.name;
    frame.background = layer.background;

    // A lone ticker that fills its layer carries the background along, and so needs one plane.
    const bool lone = runs.size() == 3 && runs[0].items.empty() && runs[2].items.empty();
    const Element* const only = lone ? runs[1].items.front().element : nullptr;
    if (lone && only->widget->fills_its_box() && only->box == frame.pose.all &&
        only->when.conditions.empty()) {
        cast_moving(runs[1], frame, take);
    } else if (runs.size() == 1 && runs[0].items.empty()) {
        shots.push_back(frame);
    } else {
        cast_runs(runs, frame, take);
    }

    for (Shot& shot : std::span(shots).subspan(first_shot)) {
        apply_effect(context.effect, shot);
        shot.moves = shot.moves || context.moves;
        shot.leaving = context.leaving;
        shot.pose.whole = shot.pose.whole || context.moves;
    }
}

// The first has the frame's name and background.
void Director::cast_runs(const std::vector<Run>& runs, const Shot& frame, const Take& take) {
    for (size_t index = 0; index < runs.size(); ++index) {
        const std::vector<Item>& items = runs[index].items;
        Shot shot = frame;
        if (index > 0) {
            shot.name = fmt::format("{}#{}", frame.name, index);
            shot.background = {};
        }
        if (index % 2 == 1) {
            cast_moving(runs[index], shot, take);
        } else if (!items.empty() || shot.background.alpha > 0) {
            shot.part_count = items.size();
            shot.draw = [&items](size_t part, Sketch& sketch, Moment& when) {
                if (all_hold(items[part].conditions, when)) {
                    items[part].element->widget->draw(sketch, items[part].element->box, when);
                }
            };
            take.shots.push_back(std::move(shot));
        }
    }
}

void Director::cast_moving(const Run& run, const Shot& frame, const Take& take) {
    const Item& item = run.items.front();
    if (!all_hold(item.conditions, take.moment)) {
        return;
    }
    Stage stage{Transform::between(frame.pose.src, take.viewport.from_canvas.apply(frame.pose.dst)),
                take.viewport.max_side, take.start};
    item.element->widget->cast(item.element->box, stage, take.moment);
    if (stage.wants_fallback) {
        Shot instead = frame;
        instead.name += "/fallback";
        cast_runs(run.fallback, instead, take);
    }
    for (Sprite& sprite : stage.sprites) {
        take.shots.push_back(frame_sprite(std::move(sprite), frame));
        take.shots.back().background = frame.background;
    }
}

}  // namespace vitrine::ui
