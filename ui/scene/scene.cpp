#include "ui/scene/scene.h"

#include <algorithm>

namespace vitrine::ui {

Scene::Scene(std::shared_ptr<const Layout> layout, const Viewport& viewport) : viewport_(viewport) {
    set_layout(std::move(layout));
}

// The views' shots still point into the old layout, but the next advance replaces them unused.
void Scene::set_layout(std::shared_ptr<const Layout> layout) {
    layer_list_builder_.emplace(*layout);
    environment_ = layout->environment();
    broken_slides_.clear();

    // No rehearsal can tell which page a visitor will ask for, and they wait while it is decoded.
    constexpr int screenfuls_kept = 2;
    image_cache_.set_room(layout->takes_input ? screenfuls_kept * viewport_.screen.area() : 0);

    layout_ = std::move(layout);
    for (LayerNode& node : nodes_) {
        node.outdated = true;
    }
    noted_.clear();
    next_change_ = rebuild_due_ = Time::min();
    prepared_for_ = never;
}

void Scene::advance_to(Time now, const SceneInputs& inputs) {
    const bool went_back = now < std::exchange(now_, now);
    const SceneInputs before = std::exchange(environment_.inputs, inputs);
    const bool world_changed = before != inputs;
    if (now < next_change_ && !went_back && !world_changed) {
        return;
    }

    // A slide that turns out to be broken asks for another to take its place.
    rebuild_due_ = went_back || world_changed ? Time::min() : rebuild_due_;
    size_t broken = broken_slides_.size();
    do {
        if (std::exchange(broken, broken_slides_.size()) != broken_slides_.size() ||
            now >= rebuild_due_) {
            rebuild_layers();
        }
        next_change_ = rebuild_due_;
        for (LayerNode& node : nodes_) {
            if (node.shape.dst.empty() || node.shape.opacity == 0) {
                node.outdated = node.outdated || went_back || world_changed;
                continue;
            }
            if (node.outdated || node.due <= now || went_back || world_changed) {
                update(node);
            }
            node.shape.opaque = node.content.is_opaque() && !node.layer_desc.fading;
            node.shape.changes = node.layer_desc.moves || node.due != never;
            next_change_ = std::min(next_change_, node.due);
        }
    } while (broken != broken_slides_.size());
}

// A view is kept if its shot keeps its name and its raster.
void Scene::rebuild_layers() {
    DrawContext context = context_at(now_, false);
    video_players_.begin(now_);
    std::vector<LayerDesc> layer_descs = layer_list_builder_->build(viewport_, context);
    rebuild_content_change_ = context.dependencies().next_content_change();
    keep_notes(context);
    rebuild_due_ = std::min(context.next_change(), preroll_videos(rebuild_content_change_));
    video_players_.end();
    plays_ = std::move(context.plays);

    std::vector<LayerNode> old = std::exchange(nodes_, {});
    nodes_.reserve(layer_descs.size());
    auto guess = old.begin();
    for (LayerDesc& layer_desc : layer_descs) {
        const ResolvedGeometry placement = resolve_geometry(layer_desc.geometry, viewport_);
        const auto matches = [&](const LayerNode& node) {
            return node.layer_desc.name == layer_desc.name &&
                   node.content.mapping() == placement.mapping;
        };
        const auto kept = guess != old.end() && matches(*guess)
                              ? guess
                              : std::find_if(old.begin(), old.end(), matches);
        if (kept != old.end()) {
            kept->outdated = kept->outdated || kept->layer_desc.version != layer_desc.version ||
                             kept->layer_desc.part_count != layer_desc.part_count;
            nodes_.push_back(std::move(*kept));
            guess = kept + 1;
        } else {
            nodes_.push_back({.content = LayerContent(placement.mapping)});
        }
        LayerNode& node = nodes_.back();
        node.shape = placement.shape;
        node.shape.opacity = layer_desc.opacity;
        node.shape.moves = layer_desc.moves;
        node.shape.video = layer_desc.is_video;
        node.layer_desc = std::move(layer_desc);
    }
}

// Rehearses the cuts that are near, which opens their videos. Returns when the next one will be.
Time Scene::preroll_videos(Time cut) {
    constexpr int most_cuts_ahead = 3;
    if (!layout_->plays_video || !environment_.inputs.live) {
        return never;
    }
    for (int count = 0; count < most_cuts_ahead && cut <= now_ + VideoPlayerPool::lead; ++count) {
        DrawContext then = context_at(cut, true);
        std::ignore = layer_list_builder_->build(viewport_, then);
        cut = then.dependencies().next_content_change();
    }
    return cut != never && cut - VideoPlayerPool::lead > now_ ? cut - VideoPlayerPool::lead : never;
}

void Scene::suspend() {
    video_players_.end();
    next_change_ = rebuild_due_ = Time::min();
}

void Scene::update(LayerNode& node) {
    const ImageMapping& mapping = node.content.mapping();
    if (std::exchange(node.outdated, false)) {
        DrawRecorder background(mapping);
        background.fill_all(node.layer_desc.background);
        std::vector<Recording> all;
        all.push_back(std::move(background).finish());
        node.parts.assign(node.layer_desc.part_count, {});
        for (size_t index = 0; index < node.parts.size(); ++index) {
            std::optional<Recording> recording = draw(node, index);
            all.push_back(recording ? std::move(*recording) : DrawRecorder(mapping).finish());
        }
        node.content.put_all(std::move(all));
    } else {
        for (size_t index = 0; index < node.parts.size(); ++index) {
            if (std::optional<Recording> recording =
                    node.parts[index].dependencies.is_stale(now_, environment_) ? draw(node, index)
                                                                                : std::nullopt) {
                node.content.put(index + 1, std::move(*recording));
            }
        }
    }

    node.due = node.cut = never;
    for (const WidgetState& part : node.parts) {
        node.due = std::min(node.due, part.dependencies.next_change());
        node.cut = std::min(node.cut, part.dependencies.next_content_change());
    }
}

std::optional<Recording> Scene::draw(LayerNode& node, size_t index) {
    DrawContext context = context_at(now_, false);
    std::optional<Recording> recording;
    try {
        DrawRecorder recorder(node.content.mapping());
        node.layer_desc.draw(index, recorder, context);
        recording = std::move(recorder).finish();
    } catch (const BadInput& bad) {
        problems_.insert(problems_.end(), bad.problems().begin(), bad.problems().end());
    }
    keep_notes(context);
    node.parts[index] = {context.dependencies(), std::move(context.hit_areas)};
    return recording;
}

void Scene::prepare_ahead() {
    Time cut = rebuild_content_change_;
    for (const LayerNode& node : nodes_) {
        cut = std::min(cut, node.outdated ? never : node.cut);
    }
    if (cut == never || std::exchange(prepared_for_, cut) == cut) {
        return;
    }

    image_cache_.forget_unclaimed();
    DrawContext then = context_at(cut, true);
    for (const LayerDesc& layer_desc : layer_list_builder_->build(viewport_, then)) {
        const auto node = std::find_if(nodes_.begin(), nodes_.end(), [&](const LayerNode& one) {
            return one.layer_desc.name == layer_desc.name;
        });
        const ImageMapping mapping = resolve_geometry(layer_desc.geometry, viewport_).mapping;
        for (size_t part = 0; part < layer_desc.part_count && mapping.size.area() > 0; ++part) {
            if (node == nodes_.end() ||
                (part < node->parts.size() &&
                 node->parts[part].dependencies.next_content_change() == cut)) {
                prefetch(layer_desc, mapping, part, cut);
            }
        }
    }
}

void Scene::prefetch(const LayerDesc& layer_desc, const ImageMapping& mapping, size_t part,
                     Time time) {
    DrawContext context = context_at(time, true);
    try {
        DrawRecorder recorder(mapping);
        layer_desc.draw(part, recorder, context);
    } catch (const BadInput&) {
        // It is reported when its time comes.
    }
}

std::vector<LayerFrame> Scene::pictures() const {
    std::vector<LayerFrame> pictures;
    pictures.reserve(nodes_.size());
    for (const LayerNode& node : nodes_) {
        pictures.push_back({node.content.id(), node.layer_desc.name, node.shape,
                            node.content.drawings(), node.content.dirty()});
    }
    return pictures;
}

// They take the path of the pixels: into the layer's image, and from its src to its dst.
std::vector<HitArea> Scene::controls() const {
    const Rotation back = inverse(viewport_.rotation);
    std::vector<HitArea> all;
    for (const LayerNode& node : nodes_) {
        if (node.outdated || node.layer_desc.leaving || node.shape.dst.empty() ||
            node.shape.opacity == 0) {
            continue;
        }
        const Box dst =
            to_box(rotate(node.shape.dst, rotate(viewport_.screen, viewport_.rotation), back));
        const Transform to_screen =
            Transform::between(to_box(rotate(node.shape.src, node.shape.size, back)), dst);
        const Transform& to_image = node.content.mapping().to_image;
        if (node.layer_desc.background.alpha > 0 || node.shape.opaque) {
            all.push_back({.id = node.layer_desc.name, .box = dst, .is_backdrop = true});
        }
        for (const WidgetState& part : node.parts) {
            for (HitArea control : part.controls) {
                control.box = intersect(to_screen.apply(to_image.apply(control.box)), dst);
                control.scale = to_screen.scale_y * to_image.scale_y;
                if (control.box.width >= 1 && control.box.height >= 1) {
                    all.push_back(std::move(control));
                }
            }
        }
    }
    std::reverse(all.begin(), all.end());
    return all;
}

void Scene::mark_shown() {
    for (LayerNode& node : nodes_) {
        node.content.mark_shown();
    }
}

DrawContext Scene::context_at(Time time, bool is_prefetch) {
    return {{time, environment_}, {image_cache_, video_players_, broken_slides_}, is_prefetch};
}

void Scene::keep_notes(EvalContext& context) {
    constexpr size_t most_remembered = 1000;
    for (Problem& note : context.take_notes()) {
        if (noted_.size() < most_remembered && noted_.insert(note.text()).second) {
            notes_.push_back(std::move(note));
        }
    }
}

std::vector<Problem> Scene::take_notes() {
    return std::exchange(notes_, {});
}

}  // namespace vitrine::ui
