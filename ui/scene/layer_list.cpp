#include "ui/scene/layer_list.h"

#include <fmt/core.h>

#include <algorithm>

#include "ui/scene/pages.h"
#include "ui/scene/system_layers.h"

namespace vitrine::ui {
namespace {

bool is_scaled(const RelativeBox& src, const RelativeBox& dst) {
    return src.sides[2].value != dst.sides[2].value || src.sides[3].value != dst.sides[3].value;
}

LayerLook look_of(const Layer& layer, Time start, const Viewport& viewport, EvalContext& context) {
    const bool animated = !layer.keyframes.empty();
    const Keyframe state = animated ? animate(layer.keyframes, layer.repeat, start, context)
                                    : Keyframe{{}, layer.src, layer.dst, layer.opacity};
    const Box dst = state.dst->within({});
    LayerLook look{
        .geometry = {to_box(whole(*layer.size)), state.src->within({}), dst, dst, dst,
                     layer.has_own_src || animated},
        .opacity = *state.opacity,
        .moves = animated,
        .fading = std::any_of(layer.keyframes.begin(), layer.keyframes.end(),
                              [&](const Keyframe& one) { return one.opacity != state.opacity; }),
        .background = layer.background,
    };
    if (animated) {
        const bool scales =
            std::any_of(layer.keyframes.begin(), layer.keyframes.end(),
                        [](const Keyframe& one) { return is_scaled(*one.src, *one.dst); });
        look.geometry.density =
            std::min(viewport.from_canvas.scale_x, scales ? 1 : viewport.from_canvas.scale_x);
    }
    return look;
}

LayerLook look_of(const Sprite& sprite, const LayerLook& layer) {
    const Transform to_canvas = Transform::between(layer.geometry.src, layer.geometry.dst);
    const Box clip = to_canvas.apply(sprite.effect.clip.value_or(sprite.dst));
    return {
        .geometry = {sprite.all, sprite.src, to_canvas.apply(sprite.dst),
                     to_canvas.apply(sprite.effect.move.apply(sprite.dst)),
                     intersect(clip, layer.geometry.dst), true, sprite.density},
        .opacity = layer.opacity * sprite.effect.opacity,
        .moves = true,
        .fading = layer.fading || sprite.effect.opacity < 1,
        .is_video = sprite.is_video,
        .background = layer.background,
        .fade = sprite.effect.fade,
        .unfaded_opacity = layer.opacity,
        .takes_colour_behind = sprite.effect.fades_in && !sprite.is_video,
    };
}

// A sprite has an image of its own, which can be faded and cropped, but not rounded.
LayerLook enclosed(LayerLook look, const Enclosure& enclosure, const LayerLook& layer) {
    if (enclosure.clip) {
        const Transform to_canvas = Transform::between(layer.geometry.src, layer.geometry.dst);
        look.geometry.clip = intersect(look.geometry.clip, to_canvas.apply(*enclosure.clip));
    }
    look.opacity *= enclosure.opacity();
    return look;
}

LayerLook on_page(LayerLook look, const PageEffect& page) {
    const Effect& effect = page.effect;
    LayerGeometry& geometry = look.geometry;
    geometry.shown = effect.move.apply(geometry.shown);
    geometry.clip = effect.move.apply(geometry.clip);
    geometry.clip = intersect(geometry.clip, effect.clip.value_or(geometry.clip));
    geometry.whole = geometry.whole || page.moves;
    if (effect.fade) {
        look.fade = effect.fade;
        look.unfaded_opacity = look.opacity;
    }
    look.opacity *= effect.opacity;
    look.fading = look.fading || effect.opacity < 1;
    look.moves = look.moves || page.moves;
    look.leaving = page.leaving;
    return look;
}

// A lone ticker that fills its layer carries the background along, and so needs one plane.
bool is_filled_by_one_sprite(const std::vector<WidgetGroup>& groups, const Box& all) {
    if (groups.size() != 3 || !groups[0].nodes.empty() || !groups[2].nodes.empty()) {
        return false;
    }
    const WidgetNode& only = *groups[1].nodes.front();
    return only.widget().traits().fills_its_box && only.slot.box == all &&
           only.element().when.conditions.empty() && only.element().opacity == 1 &&
           only.is_visible();
}

}  // namespace

LayerList::LayerList(const Layout& layout, const Viewport& viewport,
                     const SceneEnvironment& environment, const DrawServices& services,
                     bool is_prefetch)
    : layout_(layout),
      viewport_(viewport),
      environment_(environment),
      services_(services),
      is_prefetch_(is_prefetch),
      page_nodes_(layout) {
    for (const Layer& layer : layout.layers) {
        layer_nodes_.push_back(std::make_unique<LayerNode>(layer, "", RowName()));
    }
}

bool LayerList::advance_to(Time now) {
    bool is_kept = !dependencies_.is_stale(now, environment_);
    for (Emitter& emitter : emitters_) {
        if (is_kept && (emitter.has_producer || emitter.dependencies.is_stale(now, environment_))) {
            is_kept = emit(emitter, now);
            if (is_kept) {
                place_sprites(emitter);
            }
        }
    }
    if (!is_kept) {
        rebuild(now);
    }
    return !is_kept;
}

Time LayerList::next_change() const {
    Time next = dependencies_.next_change();
    for (const Emitter& emitter : emitters_) {
        next = std::min(next, emitter.dependencies.next_change());
    }
    return next;
}

Time LayerList::next_content_change() const {
    Time next = dependencies_.next_content_change();
    for (const Emitter& emitter : emitters_) {
        next = std::min(next, emitter.dependencies.next_content_change());
    }
    return next;
}

void LayerList::add_problems_to(Dependencies& all) const {
    all.add_problems(dependencies_);
    for (const Emitter& emitter : emitters_) {
        all.add_problems(emitter.dependencies);
    }
}

void LayerList::rebuild(Time now) {
    layers_.clear();
    emitters_.clear();
    plays_.clear();
    EvalContext context(now, environment_);
    const auto add_layers = [&](bool (*belongs)(const Layer&)) {
        for (const std::unique_ptr<LayerNode>& node : layer_nodes_) {
            if (node->refresh(context) && belongs(node->layer())) {
                add_layer(*node, {}, context);
            }
        }
    };
    add_layers([](const Layer& layer) { return layer.under_pages && !layer.over_pairing; });
    add_pages(context);
    add_layers([](const Layer& layer) { return !layer.under_pages && !layer.over_pairing; });
    if (const std::optional<PairingNotice>& pairing = context.overrides().pairing) {
        layers_.push_back(pairing_layer(*pairing, viewport_));
    }
    add_layers([](const Layer& layer) { return layer.over_pairing; });
    if (const std::string& message = context.overrides().message; !message.empty()) {
        layers_.push_back(urgent_message(message, viewport_));
    }
    if (const auto& mouse = context.session().mouse) {
        layers_.push_back(mouse_arrow(*mouse, viewport_));
    }
    dependencies_ = context.dependencies();
    keep_notes(context);
}

void LayerList::add_pages(EvalContext& context) {
    const std::span<PageNode* const> pages = page_nodes_.refresh(context);
    const std::vector<VisibleItem> shown = pages_on_screen(layout_, pages, context);
    bool any_transition = false;
    for (size_t index = 0; index < pages.size(); ++index) {
        any_transition = any_transition || transition_into(layout_, pages[index]->page()).type !=
                                               Transition::Type::none;
        if (std::none_of(shown.begin(), shown.end(),
                         [&](const VisibleItem& item) { return item.turn.index == index; })) {
            pages[index]->drop_layers();
        }
    }

    for (const VisibleItem& item : shown) {
        PageNode& page = *pages[item.turn.index];
        const PageEffect effect{item.effect, item.alone ? Time() : item.turn.start, any_transition,
                                &item != &shown.back()};
        if (!effect.leaving) {
            plays_.insert({"page", page.name(), effect.start});
        }
        for (const std::unique_ptr<LayerNode>& node : page.layers()) {
            if (node->refresh(context)) {
                add_layer(*node, effect, context);
            }
        }
    }
}

void LayerList::add_layer(LayerNode& node, const PageEffect& page, EvalContext& context) {
    const std::vector<WidgetGroup>& groups = node.groups();
    const LayerDesc layer{node.name(), look_of(node.layer(), page.start, viewport_, context)};
    if (is_filled_by_one_sprite(groups, layer.look.geometry.all)) {
        add_moving(groups[1], layer, page, context.now);
    } else if (groups.size() == 1 && groups[0].nodes.empty()) {
        layers_.push_back({layer.name, on_page(layer.look, page)});
    } else {
        add_groups(groups, layer, page, context.now);
    }
}

// The first group has the layer's name and background.
void LayerList::add_groups(const std::vector<WidgetGroup>& groups, const LayerDesc& layer,
                           const PageEffect& page, Time now) {
    for (size_t index = 0; index < groups.size(); ++index) {
        const WidgetGroup& group = groups[index];
        LayerDesc own = layer;
        if (index > 0) {
            own.name = fmt::format("{}#{}", layer.name, index);
            own.look.background = {};
        }
        if (index % 2 == 1) {
            add_moving(group, own, page, now);
        } else if (!group.nodes.empty() || own.look.background.alpha > 0) {
            layers_.push_back(
                {own.name, on_page(own.look, page), group.nodes, group.changes_with_time});
        }
    }
}

void LayerList::add_moving(const WidgetGroup& group, const LayerDesc& layer, const PageEffect& page,
                           Time now) {
    const WidgetNode& node = *group.nodes.front();
    if (!node.is_visible()) {
        return;
    }
    const LayerGeometry& geometry = layer.look.geometry;
    const Transform to_screen =
        Transform::between(geometry.src, viewport_.from_canvas.apply(geometry.dst));
    const WidgetTraits traits = node.widget().traits();
    Emitter emitter{
        group.nodes,
        layer.look,
        page,
        {to_screen, viewport_.max_side, page.start, geometry.density.value_or(to_screen.scale_y)},
        traits.plays_video || traits.shows_web_page};
    emit(emitter, now);
    if (emitter.sink.wants_fallback) {
        add_groups(group.fallback, {layer.name + "/fallback", layer.look}, page, now);
    }

    emitter.first = layers_.size();
    for (const Sprite& sprite : emitter.sink.sprites) {
        emitter.suffixes.push_back(sprite.suffix);
        layers_.push_back({.name = layer.name + sprite.suffix, .nodes = group.nodes});
    }
    place_sprites(emitter);
    plays_.insert(emitter.plays.begin(), emitter.plays.end());
    emitters_.push_back(std::move(emitter));
}

bool LayerList::emit(Emitter& emitter, Time now) {
    WidgetNode& node = *emitter.node.front();
    SpriteSink& sink = emitter.sink;
    const bool wanted_fallback = std::exchange(sink.wants_fallback, false);
    sink.sprites.clear();

    DrawContext context({now, environment_, node.scope()}, services_, node.state(), is_prefetch_);
    dynamic_cast<const MovingWidget&>(node.widget()).emit_sprites(node.slot.box, sink, context);
    emitter.dependencies = context.dependencies();
    keep_notes(context);
    emitter.plays.swap(context.plays);

    return emitter.plays == context.plays && sink.wants_fallback == wanted_fallback &&
           std::equal(sink.sprites.begin(), sink.sprites.end(), emitter.suffixes.begin(),
                      emitter.suffixes.end(), [](const Sprite& sprite, const std::string& suffix) {
                          return sprite.suffix == suffix;
                      });
}

void LayerList::place_sprites(Emitter& emitter) {
    size_t index = emitter.first;
    for (Sprite& sprite : emitter.sink.sprites) {
        LayerDesc& layer = layers_[index++];
        const LayerLook look = look_of(sprite, emitter.layer);
        layer.look =
            on_page(enclosed(look, emitter.node.front()->enclosure(), emitter.layer), emitter.page);
        layer.draw = std::move(sprite.draw);
        layer.version = sprite.version;
    }
}

void LayerList::keep_notes(EvalContext& context) {
    for (Problem& note : context.take_notes()) {
        if (!is_prefetch_) {
            notes_.push_back(std::move(note));
        }
    }
}

}  // namespace vitrine::ui
