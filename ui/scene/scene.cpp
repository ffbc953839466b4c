#include "ui/scene/scene.h"

#include <algorithm>

namespace vitrine::ui {
namespace {

// Whether two instances of a layout draw the same thing for one node, as far as its row and its
// bound keys go.
bool shows_the_same(const WidgetNode& a, const WidgetNode& b) {
    return a.is_visible() == b.is_visible() && a.slot.box == b.slot.box && a.scope() == b.scope() &&
           a.bound_values() == b.bound_values() && a.enclosure().clip == b.enclosure().clip;
}

// A source that was read again, and is as it was, cannot have mended anything.
bool has_other_content(const SceneInputs& a, const SceneInputs& b) {
    return a.assets_revision != b.assets_revision || a.overrides != b.overrides ||
           !std::ranges::equal(*a.data, *b.data, [](const auto& one, const auto& other) {
               return one.second.table == other.second.table;
           });
}

// Starts the slow work for those parts of `coming` that `shown` does not have already.
void prefetch_layer(const LayerDesc& coming, const ImageMapping& mapping, const LayerDesc* shown,
                    const SceneLayer* drawn, DrawPass& pass) {
    std::map<std::string_view, size_t> shown_parts;
    for (size_t part = 0; shown != nullptr && part < shown->nodes.size(); ++part) {
        shown_parts.emplace(shown->nodes[part]->state().id(), part);
    }
    for (size_t part = 0; part < coming.nodes.size(); ++part) {
        WidgetNode& node = *coming.nodes[part];
        const auto found = shown_parts.find(node.state().id());
        if (found == shown_parts.end() || drawn->changes_content_at(found->second, pass.now) ||
            !shows_the_same(node, *shown->nodes[found->second])) {
            std::ignore = draw_part(coming, part, mapping, pass);
        }
    }
}

}  // namespace

Scene::Scene(std::shared_ptr<const Layout> layout, const Viewport& viewport) : viewport_(viewport) {
    set_layout(std::move(layout));
}

void Scene::set_layout(std::shared_ptr<const Layout> layout) {
    list_.reset();
    list_ahead_.reset();
    layout_ = std::move(layout);
    environment_ = layout_->environment();
    list_.emplace(*layout_, viewport_, environment_, services(), false);

    // Nothing can tell which page a visitor will ask for, and they wait while it is decoded.
    constexpr int screenfuls_kept = 2;
    image_cache_.set_pixel_budget(layout_->takes_input ? screenfuls_kept * viewport_.screen.area()
                                                       : 0);

    for (SceneLayer& layer : layers_) {
        layer.forget_nodes();
    }
    broken_slides_.clear();
    noted_.clear();
    problems_by_page_.clear();
    next_change_ = Time::min();
    prepared_for_ = never;
}

void Scene::advance_to(Time now, const SceneInputs& inputs) {
    const bool went_back = now < std::exchange(now_, now);
    const bool inputs_changed = environment_.inputs != inputs;
    if (now < next_change_ && !went_back && !inputs_changed && !video_players_.has_news() &&
        !web_pages_.has_news()) {
        return;
    }
    if (environment_.inputs.assets_revision != inputs.assets_revision) {
        prepared_for_ = never;  // a picture that is to come may have arrived
    }
    if (!problems_by_page_.empty() && has_other_content(environment_.inputs, inputs)) {
        problems_by_page_.clear();
    }
    environment_.inputs = inputs;

    // When a slide turns out to be broken, another takes its place in the same frame.
    size_t broken = broken_slides_.size();
    update(inputs_changed);
    while (std::exchange(broken, broken_slides_.size()) != broken_slides_.size()) {
        list_->invalidate();
        if (list_ahead_) {
            list_ahead_->invalidate();
        }
        update(inputs_changed);
    }
}

DrawServices Scene::services() {
    return {image_cache_, video_players_, web_pages_, broken_slides_};
}

void Scene::update(bool inputs_changed) {
    video_players_.begin(now_);
    web_pages_.begin(now_, environment_.inputs.web, layout_->kiosk.has_value());
    const bool is_rebuilt = list_->advance_to(now_);
    next_change_ = std::min(
        {list_->next_change(), preroll_videos(), preload_web_pages(is_rebuilt), web_pages_.end()});
    video_players_.end();
    keep_notes(list_->take_notes());
    if (is_rebuilt) {
        ++counts_.list_builds;
        plays_ = list_->plays();
        match_layers();
    }

    DrawPass pass{now_, environment_, services(), false, is_rebuilt || inputs_changed};
    for (size_t index = 0; index < layers_.size(); ++index) {
        const LayerDesc& desc = list_->layers()[index];
        const ResolvedGeometry resolved = resolve_geometry(desc.look.geometry, viewport_);
        SceneLayer& layer = layers_[index];
        if (layer.mapping() != resolved.mapping) {
            layer = SceneLayer(desc.name, resolved.mapping);
        }
        layer.set_colour_behind(
            desc.look.takes_colour_behind
                ? colour_behind(index, resolved.shape.dst, list_->layers(), layers_)
                : std::nullopt);
        layer.update(desc, resolved.shape, pass);
        next_change_ = std::min(next_change_, layer.next_change());
    }
    cross_fades_.update(list_->layers(), layers_);
    counts_.draws += pass.draw_count;
    problems_.insert(problems_.end(), pass.problems.begin(), pass.problems.end());
    keep_notes(std::move(pass.notes));
    if (!noted_.empty() || !problems_.empty() || !problems_by_page_.empty()) {
        gather_problems();
    }
}

// During a transition two pages are on screen, and a problem cannot be told to be either's.
void Scene::gather_problems() {
    const auto is_of_leaving_page = [](const LayerDesc& one) {
        const bool is_system_layer = one.draw && one.nodes.empty();  // such as the mouse's arrow
        return one.look.leaving && !is_system_layer;
    };
    if (std::ranges::any_of(list_->layers(), is_of_leaving_page)) {
        return;
    }
    Dependencies all;
    list_->add_problems_to(all);
    for (const SceneLayer& layer : layers_) {
        layer.add_problems_to(all);
    }
    const auto page = std::ranges::find(plays_, "page", &PlayRecord::kind);
    const std::string name = page != plays_.end() ? page->name : "";
    if (all.problems().empty()) {
        problems_by_page_.erase(name);
    } else {
        problems_by_page_[name].assign(all.problems().begin(), all.problems().end());
    }
}

std::vector<Problem> Scene::current_problems() const {
    std::vector<Problem> all;
    for (const auto& [page, problems] : problems_by_page_) {
        all.insert(all.end(), problems.begin(), problems.end());
    }
    return all;
}

// An image is kept for as long as the list has an entry with its name.
void Scene::match_layers() {
    const std::span<const LayerDesc> descs = list_->layers();
    if (std::equal(descs.begin(), descs.end(), layers_.begin(), layers_.end(),
                   [](const auto& desc, const auto& layer) { return desc.name == layer.name(); })) {
        return;
    }
    std::multimap<std::string, SceneLayer> old;
    for (SceneLayer& layer : std::exchange(layers_, {})) {
        std::string name = layer.name();
        old.emplace(std::move(name), std::move(layer));
    }
    for (const LayerDesc& desc : descs) {
        if (auto kept = old.extract(desc.name)) {
            layers_.push_back(std::move(kept.mapped()));
        } else {
            layers_.emplace_back(desc.name, ImageMapping());
        }
    }
}

// Looks at the changes of content that are near, which opens their videos. Returns when the next
// change will be near.
Time Scene::preroll_videos() {
    constexpr int most_changes_ahead = 3;
    if (!layout_->plays_video || !environment_.inputs.live) {
        return never;
    }
    Time change = list_->next_content_change();
    for (int count = 0; count < most_changes_ahead && change <= now_ + VideoPlayerPool::lead;
         ++count) {
        change = list_ahead(change).next_content_change();
    }
    return change != never && change - VideoPlayerPool::lead > now_ ? change - VideoPlayerPool::lead
                                                                    : never;
}

// A page is loaded so far ahead that each change is looked at only once, and the pool keeps the
// page until then. Returns when the next change will be near.
Time Scene::preload_web_pages(bool is_rebuilt) {
    constexpr int most_changes_at_once = 8;
    if (!layout_->shows_web_page || !environment_.inputs.live) {
        return never;
    }
    if (is_rebuilt || next_preload_ <= now_ || next_preload_ == never) {
        next_preload_ = list_->next_content_change();
    }
    for (int count = 0; count < most_changes_at_once && next_preload_ <= now_ + WebPagePool::lead;
         ++count) {
        next_preload_ = list_ahead(next_preload_).next_content_change();
    }
    return next_preload_ != never && next_preload_ - WebPagePool::lead > now_
               ? next_preload_ - WebPagePool::lead
               : never;
}

const LayerList& Scene::list_ahead(Time time) {
    if (!list_ahead_) {
        list_ahead_.emplace(*layout_, viewport_, environment_, services(), true);
    }
    list_ahead_->advance_to(time);
    return *list_ahead_;
}

void Scene::suspend() {
    video_players_.end();
    web_pages_.close_all();
    next_preload_ = never;
    next_change_ = Time::min();
}

void Scene::prepare_ahead() {
    Time change = list_->next_content_change();
    for (const SceneLayer& layer : layers_) {
        change = std::min(change, layer.next_content_change());
    }
    if (change == never || std::exchange(prepared_for_, change) == change) {
        return;
    }

    // What goes wrong in this pass is reported when its time comes.
    image_cache_.forget_unclaimed();
    DrawPass pass{change, environment_, services(), true};
    const std::span<const LayerDesc> shown = list_->layers();
    for (const LayerDesc& coming : list_ahead(change).layers()) {
        const ImageMapping mapping = resolve_geometry(coming.look.geometry, viewport_).mapping;
        const auto same = std::find_if(shown.begin(), shown.end(), [&](const LayerDesc& desc) {
            return desc.name == coming.name;
        });
        const bool is_shown = same != shown.end();
        if (mapping.size.area() > 0) {
            prefetch_layer(coming, mapping, is_shown ? &*same : nullptr,
                           is_shown ? &layers_[same - shown.begin()] : nullptr, pass);
        }
    }
}

std::vector<LayerFrame> Scene::layer_frames() const {
    std::vector<LayerFrame> all;
    layer_frames(all);
    return all;
}

void Scene::layer_frames(std::vector<LayerFrame>& into) const {
    into.clear();
    into.reserve(layers_.size());
    for (const SceneLayer& layer : layers_) {
        into.push_back(layer.picture());
    }
    cross_fades_.apply(into);
}

std::vector<HitArea> Scene::hit_areas() const {
    std::vector<HitArea> all;
    for (const SceneLayer& layer : layers_) {
        layer.add_hit_areas(viewport_, all);
    }
    std::reverse(all.begin(), all.end());
    return all;
}

void Scene::mark_shown() {
    cross_fades_.mark_shown();
    for (SceneLayer& layer : layers_) {
        layer.mark_shown();
    }
}

void Scene::keep_notes(std::vector<Problem> notes) {
    constexpr size_t most_remembered = 1000;
    for (Problem& note : notes) {
        if (noted_.size() < most_remembered && noted_.insert(note.text()).second) {
            notes_.push_back(std::move(note));
        }
    }
}

}  // namespace vitrine::ui
