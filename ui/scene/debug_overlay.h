#pragma once

#include <deque>

#include "ui/scene/layer_geometry.h"
#include "ui/paint/layer_content.h"
#include "ui/paint/imgui_scope.h"

namespace vitrine::ui {

// What the overlay is told of a screen. Rectangles are in the orientation in which it is scanned.
struct Diagnosis {
    struct Plane {
        std::string label;
        Rect dst;

        bool operator==(const Plane&) const = default;
    };

    std::vector<Plane> planes;
    std::vector<std::string> sources;  // a line for each

    bool operator==(const Diagnosis&) const = default;
};

// A layer above a sign's own, drawn by Dear ImGui: the planes, the damage, frame times and sources.
// It changes only after the sign has, so a still sign stays still.
class Overlay {
public:
    explicit Overlay(const Viewport& viewport);

    // Lights up what is dirty in the sign's own layers.
    void flash(std::span<const LayerPicture> layers, Time now);

    // How long a frame of those took to make.
    void note_cost(Duration cost);

    // These two return when it should next be advanced.
    [[nodiscard]] Time note(Diagnosis diagnosis, Time now);
    [[nodiscard]] Time advance_to(Time now);

    [[nodiscard]] LayerPicture picture() const;
    void mark_shown() { sheet_.mark_shown(); }

private:
    struct Flash {
        Rect rect;
        Time until;
    };

    [[nodiscard]] Box upright(const Rect& scanned) const;
    [[nodiscard]] Sketched draw_marks() const;
    [[nodiscard]] Sketched draw_panel();
    void submit_panel() const;

    Viewport viewport_;
    Gui gui_;
    std::shared_ptr<const Bitmap> atlas_;
    Sheet sheet_;

    Diagnosis diagnosis_;
    std::deque<Flash> flashes_;
    std::vector<float> costs_ms_;
    bool panel_is_stale_ = true;
    Time panel_drawn_ = Time::min();
};

}  // namespace vitrine::ui
