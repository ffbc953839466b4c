#include "ui/scene/scene.h"

namespace vitrine::ui {
namespace {

void for_each_element(std::span<const Element> elements,
                      const std::function<void(const Element&)>& visit) {
    for (const Element& element : elements) {
        visit(element);
        for_each_element(element.widget->children(), visit);
    }
}

}  // namespace

Scene::Scene(std::shared_ptr<const Layout> layout, const Viewport& viewport)
    : layout_(std::move(layout)),
      viewport_(viewport),
      zone_(layout_->timezone.value_or(TimeZone())),
      locale_(layout_->locale.value_or(Locale())) {
    for (const Layer& layer : layout_->layers) {
        add_layer(layer);
    }
}

void Scene::add_layer(const Layer& layer) {
    const Placement placement = place(
        {*layer.size, layer.src->within({}), layer.dst->within({}), layer.has_own_src}, viewport_);
    LayerView& view =
        views_.emplace_back(LayerView{&layer, placement.shape, Sheet(placement.raster)});
    view.shape.opacity = layer.opacity;
    if (view.shape.dst.empty() || layer.opacity == 0) {
        return;
    }

    Sketch sketch(placement.raster);
    sketch.fill_all(layer.background);
    view.sheet.put(0, std::move(sketch).finish());
    for_each_element(layer.widgets, [&](const Element& element) {
        view.items.push_back({&element});
        view.sheet.put(view.items.size(), Sketch(placement.raster).finish());
    });
}

void Scene::advance_to(Time now) {
    const bool went_back = now < std::exchange(now_, now);
    if (now < next_change_ && !went_back) {
        return;
    }

    const Moment moment{now, zone_, locale_};
    next_change_ = never;
    for (LayerView& view : views_) {
        for (size_t index = 0; index < view.items.size(); ++index) {
            const Time due = view.items[index].due;
            if (due <= now || (went_back && due != never)) {
                redraw(view, index, moment);
            }
            next_change_ = std::min(next_change_, view.items[index].due);
        }
        view.shape.opaque = view.sheet.is_opaque();
    }
}

void Scene::redraw(LayerView& view, size_t index, const Moment& moment) {
    Item& item = view.items[index];
    item.due = never;
    try {
        Sketch sketch(view.sheet.raster());
        item.due = item.element->widget->draw(sketch, item.element->box, moment);
        view.sheet.put(index + 1, std::move(sketch).finish());
    } catch (const BadInput& bad) {
        problems_.insert(problems_.end(), bad.problems().begin(), bad.problems().end());
    }
    view.shape.changes |= item.due != never;
}

std::vector<LayerPicture> Scene::pictures() const {
    std::vector<LayerPicture> pictures;
    pictures.reserve(views_.size());
    for (const LayerView& view : views_) {
        pictures.push_back({view.sheet.id(), view.layer->name, view.shape, view.sheet.drawings(),
                            view.sheet.dirty()});
    }
    return pictures;
}

void Scene::mark_shown() {
    for (LayerView& view : views_) {
        view.sheet.mark_shown();
    }
}

}  // namespace vitrine::ui
