#include "ui/scene/layer_list_builder.h"

#include <fmt/core.h>

#include <algorithm>

#include "ui/scene/pages.h"
#include "ui/scene/system_layers.h"

namespace vitrine::ui {
namespace {

bool all_hold(const std::vector<const When*>& conditions, DrawContext& context) {
    return std::all_of(conditions.begin(), conditions.end(),
                       [&](const When* one) { return one->holds(context); });
}

bool is_scaled(const RelativeBox& src, const RelativeBox& dst) {
    return src.sides[2].value != dst.sides[2].value || src.sides[3].value != dst.sides[3].value;
}

// The layer's own image, without any content yet.
LayerDesc frame_layer(const Layer& layer, Time start, const Viewport& viewport,
                      DrawContext& context) {
    const bool animated = !layer.keyframes.empty();
    const Keyframe state = animated ? animate(layer.keyframes, layer.repeat, start, context)
                                    : Keyframe{{}, layer.src, layer.dst, layer.opacity};
    const Box dst = state.dst->within({});
    LayerDesc layer_desc{
        .geometry = {to_box(whole(*layer.size)), state.src->within({}), dst, dst, dst,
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
        layer_desc.geometry.density =
            std::min(viewport.from_canvas.scale_x, scales ? 1 : viewport.from_canvas.scale_x);
    }
    return layer_desc;
}

LayerDesc frame_sprite(Sprite sprite, const LayerDesc& layer) {
    const Transform to_canvas = Transform::between(layer.geometry.src, layer.geometry.dst);
    const Box clip = to_canvas.apply(sprite.effect.clip.value_or(sprite.dst));
    return {
        .name = layer.name + sprite.suffix,
        .geometry = {sprite.all, sprite.src, to_canvas.apply(sprite.dst),
                     to_canvas.apply(sprite.effect.move.apply(sprite.dst)),
                     intersect(clip, layer.geometry.dst), true, sprite.density},
        .opacity = layer.opacity * sprite.effect.opacity,
        .moves = true,
        .fading = layer.fading || sprite.effect.opacity < 1,
        .is_video = sprite.is_video,
        .part_count = 1,
        .draw = [draw = std::move(sprite.draw)](size_t, DrawRecorder& recorder,
                                                DrawContext& context) { draw(recorder, context); },
        .version = sprite.version,
    };
}

void apply_effect(const Effect& effect, LayerDesc& layer_desc) {
    layer_desc.geometry.shown = effect.move.apply(layer_desc.geometry.shown);
    layer_desc.geometry.clip = effect.move.apply(layer_desc.geometry.clip);
    layer_desc.geometry.clip =
        intersect(layer_desc.geometry.clip, effect.clip.value_or(layer_desc.geometry.clip));
    layer_desc.opacity *= effect.opacity;
    layer_desc.fading = layer_desc.fading || effect.opacity < 1;
}

}  // namespace

LayerListBuilder::LayerListBuilder(const Layout& layout) : layout_(layout) {
    for (const Layer& layer : layout.layers) {
        layers_.push_back({&layer, layer.name, arrange(layer.widgets)});
    }
    for (const Page& page : layout.pages) {
        std::vector<LayerGroups>& arrangements = pages_.emplace_back();
        for (const Layer& layer : page.layers) {
            arrangements.push_back({&layer, page.name + '/' + layer.name, arrange(layer.widgets)});
        }
    }
}

// Runs of still widgets have even indices, and may be empty.
std::vector<LayerListBuilder::WidgetGroup> LayerListBuilder::arrange(
    std::span<const Element> widgets) {
    std::vector<WidgetGroup> groups(1);
    const std::function<void(std::span<const Element>, const std::vector<const When*>&)> add =
        [&](std::span<const Element> all, const std::vector<const When*>& inherited) {
            for (const Element& element : all) {
                Item item{&element, inherited};
                item.conditions.push_back(&element.when);
                if (element.widget->moves()) {
                    groups.push_back({{item}, arrange(element.widget->fallback())});
                    groups.emplace_back();
                } else {
                    groups.back().items.push_back(item);
                }
                add(element.widget->children(), item.conditions);
            }
        };
    add(widgets, {});
    return groups;
}

std::vector<LayerDesc> LayerListBuilder::build(const Viewport& viewport,
                                               DrawContext& context) const {
    std::vector<LayerDesc> layer_descs;
    for (const bool under : {true, false}) {
        for (const LayerGroups& arrangement : layers_) {
            if (arrangement.layer->under_pages == under) {
                add_layer(arrangement, {}, viewport, context, layer_descs);
            }
        }
        if (under) {
            add_pages(viewport, context, layer_descs);
        }
    }
    if (const std::string& message = context.overrides().message; !message.empty()) {
        layer_descs.push_back(urgent_message(message, viewport));
    }
    if (const auto& mouse = context.session().mouse) {
        layer_descs.push_back(mouse_arrow(*mouse, viewport));
    }
    return layer_descs;
}

void LayerListBuilder::add_pages(const Viewport& viewport, DrawContext& context,
                                 std::vector<LayerDesc>& layer_descs) const {
    const bool any_transition =
        std::any_of(layout_.pages.begin(), layout_.pages.end(), [&](const Page& page) {
            return transition_into(layout_, page).type != Transition::Type::none;
        });
    const std::vector<VisibleItem> shown = pages_on_screen(layout_, context);
    if (!shown.empty()) {
        const VisibleItem& page = shown.back();
        context.plays.insert(
            {"page", layout_.pages[page.turn.index].name, page.alone ? Time() : page.turn.start});
    }
    for (const VisibleItem& page : shown) {
        const PageEffect page_effect{page.effect, page.alone ? Time() : page.turn.start,
                                     any_transition, &page != &shown.back()};
        for (const LayerGroups& arrangement : pages_[page.turn.index]) {
            add_layer(arrangement, page_effect, viewport, context, layer_descs);
        }
    }
}

void LayerListBuilder::add_layer(const LayerGroups& arrangement, const PageEffect& page_effect,
                                 const Viewport& viewport, DrawContext& context,
                                 std::vector<LayerDesc>& layer_descs) {
    const Layer& layer = *arrangement.layer;
    const std::vector<WidgetGroup>& groups = arrangement.groups;
    if (!layer.when.holds(context)) {
        return;
    }
    const size_t first_shot = layer_descs.size();
    const BuildState state{viewport, page_effect.start, context, layer_descs};
    LayerDesc frame = frame_layer(layer, page_effect.start, viewport, context);
    frame.name = arrangement.name;
    frame.background = layer.background;

    // A lone ticker that fills its layer carries the background along, and so needs one plane.
    const bool lone = groups.size() == 3 && groups[0].items.empty() && groups[2].items.empty();
    const Element* const only = lone ? groups[1].items.front().element : nullptr;
    if (lone && only->widget->fills_its_box() && only->box == frame.geometry.all &&
        only->when.conditions.empty()) {
        add_moving(groups[1], frame, state);
    } else if (groups.size() == 1 && groups[0].items.empty()) {
        layer_descs.push_back(frame);
    } else {
        add_groups(groups, frame, state);
    }

    for (LayerDesc& layer_desc : std::span(layer_descs).subspan(first_shot)) {
        apply_effect(page_effect.effect, layer_desc);
        layer_desc.moves = layer_desc.moves || page_effect.moves;
        layer_desc.leaving = page_effect.leaving;
        layer_desc.geometry.whole = layer_desc.geometry.whole || page_effect.moves;
    }
}

// The first has the frame's name and background.
void LayerListBuilder::add_groups(const std::vector<WidgetGroup>& groups, const LayerDesc& frame,
                                  const BuildState& state) {
    for (size_t index = 0; index < groups.size(); ++index) {
        const std::vector<Item>& items = groups[index].items;
        LayerDesc layer_desc = frame;
        if (index > 0) {
            layer_desc.name = fmt::format("{}#{}", frame.name, index);
            layer_desc.background = {};
        }
        if (index % 2 == 1) {
            add_moving(groups[index], layer_desc, state);
        } else if (!items.empty() || layer_desc.background.alpha > 0) {
            layer_desc.part_count = items.size();
            layer_desc.draw = [&items](size_t part, DrawRecorder& recorder, DrawContext& when) {
                if (all_hold(items[part].conditions, when)) {
                    items[part].element->widget->draw(recorder, items[part].element->box, when);
                }
            };
            state.layer_descs.push_back(std::move(layer_desc));
        }
    }
}

void LayerListBuilder::add_moving(const WidgetGroup& group, const LayerDesc& frame,
                                  const BuildState& state) {
    const Item& item = group.items.front();
    if (!all_hold(item.conditions, state.context)) {
        return;
    }
    SpriteSink sink{Transform::between(frame.geometry.src,
                                       state.viewport.from_canvas.apply(frame.geometry.dst)),
                    state.viewport.max_side, state.start};
    item.element->widget->emit_sprites(item.element->box, sink, state.context);
    if (sink.wants_fallback) {
        LayerDesc instead = frame;
        instead.name += "/fallback";
        add_groups(group.fallback, instead, state);
    }
    for (Sprite& sprite : sink.sprites) {
        state.layer_descs.push_back(frame_sprite(std::move(sprite), frame));
        state.layer_descs.back().background = frame.background;
    }
}

}  // namespace vitrine::ui
