#include "ui/scene/scene_layer.h"

#include <algorithm>
#include <unordered_map>

namespace vitrine::ui {
namespace {

uint64_t serial_of(const WidgetNode* node) {
    return node != nullptr ? node->serial() : 0;
}

uint64_t revision_of(const WidgetNode* node) {
    return node != nullptr ? node->revision() : 0;
}

void draw_widget(const WidgetNode& node, DrawRecorder& recorder, DrawContext& context) {
    const std::optional<Box>& clip = node.enclosure().clip;
    if (clip) {
        recorder.clip_to(*clip);
    }
    node.widget().draw(recorder, node.slot.box, context);
    for (HitArea& area : context.hit_areas) {
        area.box = clip ? intersect(area.box, *clip) : area.box;
    }
}

}  // namespace

DrawnPart draw_part(const LayerDesc& desc, size_t part, const ImageMapping& mapping,
                    DrawPass& pass) {
    WidgetNode* const node = desc.node_of(part);
    if (node != nullptr && !node->is_visible()) {
        return {DrawRecorder(mapping).finish(), Dependencies(Time::min())};
    }
    NodeState no_state;
    DrawContext context({pass.now, pass.environment, node != nullptr ? node->scope() : Scope()},
                        pass.services, node != nullptr ? node->state() : no_state,
                        pass.is_prefetch);
    std::optional<Recording> recording;
    ++pass.draw_count;
    try {
        DrawRecorder recorder(mapping);
        if (desc.draw) {
            desc.draw(recorder, context);
        } else if (node != nullptr) {
            draw_widget(*node, recorder, context);
        }
        recording = std::move(recorder).finish();
    } catch (const BadInput& bad) {
        for (const Problem& problem : bad.problems()) {
            pass.problems.push_back(context.without_input(problem));
        }
    }
    const std::vector<Problem> notes = context.take_notes();
    pass.notes.insert(pass.notes.end(), notes.begin(), notes.end());
    Dependencies dependencies = context.dependencies();
    if (!recording) {
        dependencies.add_problem(pass.problems.back());
    }
    return {std::move(recording), std::move(dependencies), std::move(context.hit_areas)};
}

void SceneLayer::update(const LayerDesc& desc, const LayerShape& shape, DrawPass& pass) {
    const LayerLook& look = desc.look;
    shape_ = shape;
    shape_.opacity = look.opacity;
    shape_.moves = look.moves;
    shape_.video = look.is_video;
    is_leaving_ = look.leaving;

    const bool has_news = !is_current_ || pass.has_news;
    is_current_ = !shape_.dst.empty() && shape_.opacity != 0;
    if (!is_current_) {
        return;
    }
    const bool is_new = background_ != colour_behind_.value_or(look.background) ||
                        version_ != desc.version || (has_news && !match_parts(desc));
    if (is_new || has_news || times_.is_due(pass.now)) {
        is_new ? draw_all(desc, pass) : draw_stale(desc, pass);
        times_ = Dependencies(pass.now);
        for (const Part& part : parts_) {
            times_.add_change(part.dependencies.next_change());
            times_.add_content_change(part.dependencies.next_content_change());
        }
    }
    shape_.opaque = content_.is_opaque();
    if (const ImageBuffer* frame = plain_frame_of(content_.drawings().back(), shape_.size)) {
        shape_.buffer = frame->format;
    }
    is_backdrop_ =
        look.background.alpha > 0 || (content_.is_opaque_without_first_slot() && !look.fading);
    shape_.changes = look.moves || desc.changes_with_time || times_.next_change() != never;
}

// Follows the nodes that were added or removed. Those that stay keep their order and their
// drawings. Returns false if none stays.
bool SceneLayer::match_parts(const LayerDesc& desc) {
    bool is_same = parts_.size() == desc.part_count();
    for (size_t index = 0; is_same && index < parts_.size(); ++index) {
        is_same = parts_[index].serial == serial_of(desc.node_of(index));
    }
    if (is_same) {
        return true;
    }

    std::unordered_map<uint64_t, size_t> old_indices;
    for (size_t index = 0; index < parts_.size(); ++index) {
        old_indices.emplace(parts_[index].serial, index);
    }
    std::vector<Part> parts(desc.part_count());
    std::vector<std::optional<size_t>> old_slots(parts.size() + 1);
    old_slots[0] = 0;
    bool any_stays = false;
    for (size_t index = 0; index < parts.size(); ++index) {
        const auto found = old_indices.find(serial_of(desc.node_of(index)));
        if (found != old_indices.end()) {
            parts[index] = std::move(parts_[found->second]);
            old_slots[index + 1] = found->second + 1;
            any_stays = true;
        }
    }
    if (any_stays) {
        parts_ = std::move(parts);
        content_.keep_slots(old_slots);
    }
    return any_stays;
}

void SceneLayer::draw_all(const LayerDesc& desc, DrawPass& pass) {
    background_ = colour_behind_.value_or(desc.look.background);
    version_ = desc.version;
    DrawRecorder background(mapping());
    background.fill_all(*background_);
    std::vector<Recording> all(desc.part_count() + 1);
    all.front() = std::move(background).finish();
    const PutPart put = [&](size_t index, Recording one) { all[index + 1] = std::move(one); };
    parts_.clear();
    parts_.resize(desc.part_count());
    for (size_t index = 0; index < parts_.size(); ++index) {
        draw(desc, index, pass, put);
    }
    paint_groups(desc, put);
    content_.put_all(std::move(all));
}

void SceneLayer::draw_stale(const LayerDesc& desc, DrawPass& pass) {
    const PutPart put = [&](size_t index, Recording one) {
        content_.put(index + 1, std::move(one));
    };
    for (size_t index = 0; index < parts_.size(); ++index) {
        if (parts_[index].revision != revision_of(desc.node_of(index)) ||
            parts_[index].dependencies.is_stale(pass.now, pass.environment)) {
            draw(desc, index, pass, put);
        }
    }
    paint_groups(desc, put);
}

// A widget that fails keeps what it last drew, unless that was for another row or place.
void SceneLayer::draw(const LayerDesc& desc, size_t index, DrawPass& pass, const PutPart& put) {
    const bool is_grouped = !desc.groups_of(index).empty();
    DrawnPart drawn = draw_part(desc, index, is_grouped ? upright(mapping()) : mapping(), pass);
    const WidgetNode* const node = desc.node_of(index);
    Part& part = parts_[index];
    const bool is_revised = part.revision != revision_of(node) || node == nullptr;
    part.serial = serial_of(node);
    part.revision = revision_of(node);
    part.dependencies = std::move(drawn.dependencies);
    part.hit_areas = std::move(drawn.hit_areas);
    if (!drawn.recording && !is_revised) {
        return;
    }

    Recording recording =
        drawn.recording ? std::move(*drawn.recording) : DrawRecorder(mapping()).finish();
    part.is_painted = false;
    part.grouped = nullptr;
    if (is_grouped) {
        part.grouped = std::make_unique<const Recording>(std::move(recording));
    } else {
        put(index, std::move(recording));
    }
}

// Paints each outermost group again if one of its widgets was drawn again, added or removed.
void SceneLayer::paint_groups(const LayerDesc& desc, const PutPart& put) {
    for (size_t first = 0, end = 1; first < parts_.size(); first = end++) {
        if (!parts_[first].grouped) {
            continue;
        }
        bool is_painted = parts_[first].is_painted;
        for (; end < parts_.size() && parts_[end].grouped &&
               desc.groups_of(end).front().id == desc.groups_of(first).front().id;
             ++end) {
            is_painted = is_painted && parts_[end].is_painted;
        }
        if (is_painted && parts_[first].group_size == end - first) {
            continue;
        }

        std::vector<GroupMember> members;
        for (size_t index = first; index < end; ++index) {
            members.push_back({desc.groups_of(index), parts_[index].grouped.get()});
            parts_[index].is_painted = true;
            parts_[index].group_size = index == first ? end - first : 0;
        }
        put(first, paint_group(members, mapping()));
        for (size_t index = first + 1; index < end; ++index) {
            put(index, DrawRecorder(mapping()).finish());
        }
    }
}

void SceneLayer::add_problems_to(Dependencies& all) const {
    for (size_t index = 0; is_current_ && index < parts_.size(); ++index) {
        all.add_problems(parts_[index].dependencies);
    }
}

LayerFrame SceneLayer::picture() const {
    return {content_.id(), name_, shape_, content_.drawings(), content_.dirty()};
}

// They take the path of the pixels: into the layer's image, and from its src to its dst.
void SceneLayer::add_hit_areas(const Viewport& viewport, std::vector<HitArea>& all) const {
    if (!is_current_ || is_leaving_) {
        return;
    }
    const Rotation back = inverse(viewport.rotation);
    const Box dst = to_box(rotate(shape_.dst, rotate(viewport.screen, viewport.rotation), back));
    const Transform to_screen =
        Transform::between(to_box(rotate(shape_.src, shape_.size, back)), dst);
    const Transform& to_image = mapping().to_image;
    if (is_backdrop_) {
        all.push_back({.id = name_, .box = dst, .is_backdrop = true});
    }
    for (const Part& part : parts_) {
        for (HitArea area : part.hit_areas) {
            const Box unit{0, 0, 1, 1};
            area.box = intersect(to_screen.apply(to_image.apply(area.box)), dst);
            area.to_screen = Transform::between(unit, to_screen.apply(to_image.apply(unit)));
            if (area.box.width >= 1 && area.box.height >= 1) {
                all.push_back(std::move(area));
            }
        }
    }
}

bool SceneLayer::changes_content_at(size_t part, Time time) const {
    return is_current_ && parts_[part].dependencies.next_content_change() == time;
}

}  // namespace vitrine::ui
