#pragma once

#include <deque>

#include "ui/paint/imgui_scope.h"
#include "ui/paint/layer_content.h"
#include "ui/scene/layer_geometry.h"

namespace vitrine::ui {

// What the overlay is told of a screen. Rectangles are in the orientation in which it is scanned.
struct DebugInfo {
    struct Plane {
        std::string label;
        Rect dst;

        bool operator==(const Plane&) const = default;
    };

    std::vector<Plane> planes;
    std::vector<std::string> sources;  // a line for each

    bool operator==(const DebugInfo&) const = default;
};

// A layer above a sign's own, drawn by Dear ImGui: the planes, the damage, frame times and sources.
// It changes only after the sign has, so a still sign stays still.
class DebugOverlay {
public:
    explicit DebugOverlay(const Viewport& viewport);

    // Lights up what is dirty in the sign's own layers.
    void flash(std::span<const LayerFrame> layers, Time now);

    // How long a frame of those took to make.
    void note_cost(Duration cost);

    // These two return when it should next be advanced.
    [[nodiscard]] Time note(DebugInfo info, Time now);
    [[nodiscard]] Time advance_to(Time now);

    [[nodiscard]] LayerFrame picture() const;
    void mark_shown() { content_.mark_shown(); }

private:
    struct Flash {
        Rect rect;
        Time until;
    };

    [[nodiscard]] Box upright(const Rect& scanned) const;
    [[nodiscard]] Recording draw_marks() const;
    [[nodiscard]] Recording draw_panel();
    void submit_panel() const;

    Viewport viewport_;
    ImGuiScope imgui_;
    std::shared_ptr<const Bitmap> atlas_;
    LayerContent content_;

    DebugInfo info_;
    std::deque<Flash> flashes_;
    std::vector<float> costs_ms_;
    bool panel_is_stale_ = true;
    Time panel_drawn_ = Time::min();
};

}  // namespace vitrine::ui
