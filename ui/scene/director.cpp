#include "ui/scene/director.h"

#include <fmt/core.h>

#include <algorithm>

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

bool hides_the_canvas(const Page& page, Extent canvas) {
    return std::any_of(page.layers.begin(), page.layers.end(), [&](const Layer& layer) {
        return layer.background.alpha == 255 && layer.opacity == 1 &&
               layer.when.conditions.empty() && layer.keyframes.empty() &&
               round_edges(layer.dst->within({})).contains(whole(canvas));
    });
}

}  // namespace

Director::Director(const Layout& layout) : layout_(layout) {
    for (const Layer& layer : layout.layers) {
        layers_.push_back(arrange(layer, layer.name));
    }
    for (const Page& page : layout.pages) {
        std::vector<Arrangement>& arrangements = pages_.emplace_back();
        for (const Layer& layer : page.layers) {
            arrangements.push_back(arrange(layer, page.name + '/' + layer.name));
        }
    }
}

// Runs of still widgets have even indices, and may be empty.
Director::Arrangement Director::arrange(const Layer& layer, std::string name) {
    Arrangement arrangement{&layer, std::move(name), {{}}};
    const std::function<void(std::span<const Element>, const std::vector<const When*>&)> add =
        [&](std::span<const Element> all, const std::vector<const When*>& inherited) {
            for (const Element& element : all) {
                Item item{&element, inherited};
                item.conditions.push_back(&element.when);
                if (element.widget->moves()) {
                    arrangement.runs.insert(arrangement.runs.end(), {{item}, {}});
                } else {
                    arrangement.runs.back().push_back(item);
                }
                add(element.widget->children(), item.conditions);
            }
        };
    add(layer.widgets, {});
    return arrangement;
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
    return shots;
}

void Director::cast_pages(const Viewport& viewport, Moment& moment,
                          std::vector<Shot>& shots) const {
    const std::vector<Page>& pages = layout_.pages;
    const auto transition_of = [&](size_t index) -> const Transition& {
        return pages[index].transition ? *pages[index].transition : layout_.transition;
    };
    std::vector<Contender> contenders;
    bool any_transition = false;
    for (size_t index = 0; index < pages.size(); ++index) {
        any_transition = any_transition || transition_of(index).type != Transition::Type::none;
        if (pages[index].when.holds(moment)) {
            contenders.push_back({index, pages[index].duration, pages[index].priority});
        }
    }

    const auto covers = [&](size_t index) {
        return hides_the_canvas(pages[index], layout_.canvas);
    };
    for (const Appearance& page : play(contenders, layout_.shuffle, to_box(whole(layout_.canvas)),
                                       transition_of, covers, moment)) {
        for (const Arrangement& arrangement : pages_[page.turn.index]) {
            cast_layer(arrangement,
                       {page.effect, page.alone ? Time() : page.turn.start, any_transition},
                       viewport, moment, shots);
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
    Shot frame = frame_layer(layer, context.start, viewport, moment);

    // A lone ticker that fills its layer carries the background along, and so needs one plane.
    const bool lone = runs.size() == 3 && runs[0].empty() && runs[2].empty();
    const Element* const only = lone ? runs[1].front().element : nullptr;
    const bool carried = lone && only->widget->fills_its_box() && only->box == frame.pose.all &&
                         only->when.conditions.empty();

    for (size_t index = 0; index < runs.size(); ++index) {
        const Run& run = runs[index];
        frame.name = index == 0 || carried ? arrangement.name
                                           : fmt::format("{}#{}", arrangement.name, index);
        if (index % 2 == 1 && all_hold(run.front().conditions, moment)) {
            Stage stage{
                Transform::between(frame.pose.src, viewport.from_canvas.apply(frame.pose.dst)),
                viewport.max_side};
            run.front().element->widget->cast(run.front().element->box, stage, moment);
            for (Sprite& sprite : stage.sprites) {
                shots.push_back(frame_sprite(std::move(sprite), frame));
                shots.back().background = carried ? layer.background : Color();
            }
        } else if (index % 2 == 0 &&
                   (!run.empty() ||
                    (index == 0 && !carried && (layer.background.alpha > 0 || runs.size() == 1)))) {
            Shot& shot = shots.emplace_back(frame);
            shot.background = index == 0 ? layer.background : Color();
            shot.part_count = run.size();
            shot.draw = [&run](size_t part, Sketch& sketch, Moment& when) {
                if (all_hold(run[part].conditions, when)) {
                    run[part].element->widget->draw(sketch, run[part].element->box, when);
                }
            };
        }
    }

    for (Shot& shot : std::span(shots).subspan(first_shot)) {
        apply_effect(context.effect, shot);
        shot.moves = shot.moves || context.moves;
        shot.pose.whole = shot.pose.whole || context.moves;
    }
}

}  // namespace vitrine::ui
