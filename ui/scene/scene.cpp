#include "ui/scene/scene.h"

#include <algorithm>

namespace vitrine::ui {
namespace {

// The entries that only one of the two has.
Variables differing(const Variables& a, const Variables& b) {
    Variables entries;
    std::set_symmetric_difference(a.begin(), a.end(), b.begin(), b.end(),
                                  std::inserter(entries, entries.end()));
    return entries;
}

}  // namespace

Scene::Scene(std::shared_ptr<const Layout> layout, const Viewport& viewport) : viewport_(viewport) {
    set_layout(std::move(layout));
}

// The views' shots still point into the old layout, but the next advance replaces them unused.
void Scene::set_layout(std::shared_ptr<const Layout> layout) {
    director_.emplace(*layout);
    setting_ = layout->setting();
    setting_.pictures = &pictures_;
    setting_.projector = &projector_;

    // No rehearsal can tell which page a visitor will ask for, and they wait while it is decoded.
    constexpr int screenfuls_kept = 2;
    pictures_.set_room(layout->takes_input ? screenfuls_kept * viewport_.screen.area() : 0);

    layout_ = std::move(layout);
    for (View& view : views_) {
        view.outdated = true;
    }
    noted_.clear();
    next_change_ = cast_due_ = Time::min();
    prepared_for_ = never;
}

void Scene::advance_to(Time now, const World& world) {
    const bool went_back = now < std::exchange(now_, now);
    const World before = std::exchange(setting_.world, world);
    const bool world_changed = before != world;
    if (now < next_change_ && !went_back && !world_changed) {
        return;
    }
    const bool data_changed =
        before.data != world.data || before.time_is_valid != world.time_is_valid;
    Variables changed = differing(before.visit->values, world.visit->values);
    changed.merge(differing(before.orders->variables, world.orders->variables));
    const auto is_stale = [&](const Part& part) {
        return part.due <= now || went_back || (data_changed && part.used_world) ||
               std::any_of(changed.begin(), changed.end(),
                           [&](const auto& entry) { return part.keys_read.contains(entry.first); });
    };

    // A slide that turns out to be broken asks for another to take its place.
    cast_due_ = went_back || world_changed ? Time::min() : cast_due_;
    do {
        if (std::exchange(setting_.wants_recast, false) || now >= cast_due_) {
            recast();
        }
        next_change_ = cast_due_;
        for (View& view : views_) {
            if (view.shape.dst.empty() || view.shape.opacity == 0) {
                view.outdated = view.outdated || went_back || world_changed;
                continue;
            }
            if (view.outdated || view.due <= now || went_back || world_changed) {
                update(view, is_stale);
            }
            view.shape.opaque = view.sheet.is_opaque() && !view.shot.fading;
            view.shape.changes = view.shot.moves || view.due != never;
            next_change_ = std::min(next_change_, view.due);
        }
    } while (setting_.wants_recast);
}

// A view is kept if its shot keeps its name and its raster.
void Scene::recast() {
    Moment moment(now_, setting_);
    projector_.begin(now_);
    std::vector<Shot> shots = director_->cast(viewport_, moment);
    cast_cut_ = moment.next_cut();
    cast_due_ = std::min(moment.next_change(), cue_videos(cast_cut_));
    projector_.end();
    plays_ = std::move(moment.plays);

    std::vector<View> old = std::exchange(views_, {});
    views_.reserve(shots.size());
    auto guess = old.begin();
    for (Shot& shot : shots) {
        const Placement placement = place(shot.pose, viewport_);
        const auto matches = [&](const View& view) {
            return view.shot.name == shot.name && view.sheet.raster() == placement.raster;
        };
        const auto kept = guess != old.end() && matches(*guess)
                              ? guess
                              : std::find_if(old.begin(), old.end(), matches);
        if (kept != old.end()) {
            kept->outdated = kept->outdated || kept->shot.version != shot.version ||
                             kept->shot.part_count != shot.part_count;
            views_.push_back(std::move(*kept));
            guess = kept + 1;
        } else {
            views_.push_back({.sheet = Sheet(placement.raster)});
        }
        View& view = views_.back();
        view.shape = placement.shape;
        view.shape.opacity = shot.opacity;
        view.shape.moves = shot.moves;
        view.shape.video = shot.is_video;
        view.shot = std::move(shot);
    }
}

// Rehearses the cuts that are near, which opens their videos. Returns when the next one will be.
Time Scene::cue_videos(Time cut) {
    constexpr int most_cuts_ahead = 3;
    if (!layout_->plays_video || !setting_.world.live) {
        return never;
    }
    for (int count = 0; count < most_cuts_ahead && cut <= now_ + Projector::lead; ++count) {
        Moment then(cut, setting_);
        then.rehearsing = true;
        std::ignore = director_->cast(viewport_, then);
        cut = then.next_cut();
    }
    return cut != never && cut - Projector::lead > now_ ? cut - Projector::lead : never;
}

void Scene::rest() {
    projector_.end();
    next_change_ = cast_due_ = Time::min();
}

void Scene::update(View& view, const std::function<bool(const Part&)>& is_stale) {
    const Raster& raster = view.sheet.raster();
    if (std::exchange(view.outdated, false)) {
        Sketch background(raster);
        background.fill_all(view.shot.background);
        std::vector<Sketched> all;
        all.push_back(std::move(background).finish());
        view.parts.assign(view.shot.part_count, {});
        for (size_t index = 0; index < view.parts.size(); ++index) {
            std::optional<Sketched> sketched = draw(view, index);
            all.push_back(sketched ? std::move(*sketched) : Sketch(raster).finish());
        }
        view.sheet.put_all(std::move(all));
    } else {
        for (size_t index = 0; index < view.parts.size(); ++index) {
            if (std::optional<Sketched> sketched =
                    is_stale(view.parts[index]) ? draw(view, index) : std::nullopt) {
                view.sheet.put(index + 1, std::move(*sketched));
            }
        }
    }

    view.due = view.cut = never;
    for (const Part& part : view.parts) {
        view.due = std::min(view.due, part.due);
        view.cut = std::min(view.cut, part.cut);
    }
}

std::optional<Sketched> Scene::draw(View& view, size_t index) {
    Moment moment(now_, setting_);
    std::optional<Sketched> sketched;
    try {
        Sketch sketch(view.sheet.raster());
        view.shot.draw(index, sketch, moment);
        sketched = std::move(sketch).finish();
    } catch (const BadInput& bad) {
        problems_.insert(problems_.end(), bad.problems().begin(), bad.problems().end());
    }
    view.parts[index] = {moment.next_change(), moment.next_cut(), moment.used_world(),
                         moment.keys_read(), std::move(moment.controls)};
    return sketched;
}

void Scene::prepare_ahead() {
    Time cut = cast_cut_;
    for (const View& view : views_) {
        cut = std::min(cut, view.outdated ? never : view.cut);
    }
    if (cut == never || std::exchange(prepared_for_, cut) == cut) {
        return;
    }

    pictures_.forget_unclaimed();
    Moment then(cut, setting_);
    then.rehearsing = true;
    for (const Shot& shot : director_->cast(viewport_, then)) {
        const auto view = std::find_if(views_.begin(), views_.end(),
                                       [&](const View& one) { return one.shot.name == shot.name; });
        const Raster raster = place(shot.pose, viewport_).raster;
        for (size_t part = 0; part < shot.part_count && raster.size.area() > 0; ++part) {
            if (view == views_.end() ||
                (part < view->parts.size() && view->parts[part].cut == cut)) {
                rehearse(shot, raster, part, cut);
            }
        }
    }
}

void Scene::rehearse(const Shot& shot, const Raster& raster, size_t part, Time time) {
    Moment moment(time, setting_);
    moment.rehearsing = true;
    try {
        Sketch sketch(raster);
        shot.draw(part, sketch, moment);
    } catch (const BadInput&) {
        // It is reported when its time comes.
    }
}

std::vector<LayerPicture> Scene::pictures() const {
    std::vector<LayerPicture> pictures;
    pictures.reserve(views_.size());
    for (const View& view : views_) {
        pictures.push_back({view.sheet.id(), view.shot.name, view.shape, view.sheet.drawings(),
                            view.sheet.dirty()});
    }
    return pictures;
}

// They take the path of the pixels: into the layer's image, and from its src to its dst.
std::vector<Control> Scene::controls() const {
    const Rotation back = inverse(viewport_.rotation);
    std::vector<Control> all;
    for (const View& view : views_) {
        if (view.outdated || view.shot.leaving || view.shape.dst.empty() ||
            view.shape.opacity == 0) {
            continue;
        }
        const Box dst =
            to_box(rotate(view.shape.dst, rotate(viewport_.screen, viewport_.rotation), back));
        const Transform to_screen =
            Transform::between(to_box(rotate(view.shape.src, view.shape.size, back)), dst);
        const Transform& to_image = view.sheet.raster().to_image;
        if (view.shot.background.alpha > 0 || view.shape.opaque) {
            all.push_back({.id = view.shot.name, .box = dst, .is_backdrop = true});
        }
        for (const Part& part : view.parts) {
            for (Control control : part.controls) {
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
    for (View& view : views_) {
        view.sheet.mark_shown();
    }
}

std::vector<Problem> Scene::take_notes() {
    constexpr size_t most_remembered = 1000;
    std::vector<Problem> notes = std::exchange(setting_.notes, {});
    std::erase_if(notes, [&](const Problem& note) {
        return noted_.size() >= most_remembered || !noted_.insert(note.text()).second;
    });
    return notes;
}

}  // namespace vitrine::ui
