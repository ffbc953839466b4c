#pragma once

#include "ui/layout/element.h"
#include "ui/layout/screens.h"

namespace vitrine::ui {

inline constexpr int layout_version = 1;

// After loading, every optional rectangle and size is set, and in pixels.
struct Layer {
    std::string name;
    std::optional<Extent> size;
    std::optional<RelativeBox> src;
    std::optional<RelativeBox> dst;
    double opacity = 1;
    Color background;
    std::vector<Element> widgets;

    bool has_own_src = false;  // the author chose a part of the layer

    // Only while loading.
    const yaml::Node* node = nullptr;
    bool well_formed = true;
};

struct Layout {
    int version = layout_version;
    Extent canvas{1920, 1080};
    std::optional<TimeZone> timezone;
    std::optional<Locale> locale;
    std::vector<ScreenSetup> screens;  // never empty
    std::optional<Wall> wall;
    std::vector<Layer> layers;

    // For each screen, the layout that it shows in place of this one; else null.
    std::vector<std::shared_ptr<const Layout>> screen_layouts;
    std::vector<Problem> warnings;
};

enum class Scrutiny {
    headers,  // of assets, which is quick
    thorough,
};

// Throws BadInput with all that is wrong.
[[nodiscard]] std::shared_ptr<const Layout> load_layout(const std::filesystem::path& file,
                                                        Scrutiny scrutiny = Scrutiny::headers);

[[nodiscard]] yaml::Keys layout_keys(Layout& layout);
[[nodiscard]] yaml::Keys layer_keys(Layer& layer);

}  // namespace vitrine::ui
