#pragma once

#include "ui/layout/layout.h"
#include "ui/scene/placement.h"
#include "ui/scene/sheet.h"
#include "ui/widgets/widget.h"

namespace vitrine::ui {

// A layout on one screen, at a time: draw lists for each layer, and what changed in them.
class Scene {
public:
    Scene(std::shared_ptr<const Layout> layout, const Viewport& viewport);

    [[nodiscard]] const Viewport& viewport() const { return viewport_; }

    // Redraws the widgets that are due. Time may also go back.
    void advance_to(Time now);

    // `never` for a still picture.
    [[nodiscard]] Time next_change() const { return next_change_; }

    // Valid until the scene next changes.
    [[nodiscard]] std::vector<LayerPicture> pictures() const;
    void mark_shown();

    // What went wrong in drawing since the last call. Such a widget keeps what it last drew.
    [[nodiscard]] std::vector<Problem> take_problems() { return std::exchange(problems_, {}); }

private:
    struct Item {
        const Element* element;
        Time due = Time::min();
    };

    struct LayerView {
        const Layer* layer;
        LayerShape shape;
        Sheet sheet;  // the background, then a slot for each item
        std::vector<Item> items;
    };

    void add_layer(const Layer& layer);
    void redraw(LayerView& view, size_t index, const Moment& moment);

    std::shared_ptr<const Layout> layout_;
    Viewport viewport_;
    TimeZone zone_;
    Locale locale_;
    std::vector<LayerView> views_;
    std::vector<Problem> problems_;
    Time now_ = Time::min();
    Time next_change_ = Time::min();
};

}  // namespace vitrine::ui
