#include "ui/layout/layout.h"

#include <fmt/core.h>

#include <set>

#include "base/strings.h"
#include "base/yaml/document.h"
#include "ui/widgets/widget.h"

namespace vitrine::ui {
namespace {

using yaml::Node;
using yaml::Report;

constexpr int64_t most_layer_megapixels = 256;

// A file from a newer Vitrine would give many errors, of which only this one is of use.
void check_version(const Node& root) {
    const Node* const version = root.find("version");
    if (version != nullptr && parse_number(version->text) > layout_version) {
        throw BadInput(
            version->place,
            fmt::format("this file is version {}, and this Vitrine reads up to version {}; "
                        "upgrade Vitrine",
                        version->text, layout_version));
    }
}

std::string describe(const Box& box) {
    return fmt::format("[{}, {}, {}, {}]", box.x, box.y, box.width, box.height);
}

void resolve_layer(Layer& layer, Extent canvas, Report& report) {
    const Node& node = *layer.node;
    const Box all = to_box(whole(canvas));
    const Rect dst = round_edges(layer.dst ? layer.dst->within(all) : all);
    if (dst.empty()) {
        throw BadInput(yaml::place_of(node, "dst"), "dst is less than a pixel wide or high");
    }
    if (intersect(dst, whole(canvas)).empty()) {
        report.warn(yaml::place_of(node, "dst"),
                    fmt::format("dst {} is outside the canvas, which is {}", to_string(dst),
                                to_string(canvas)));
    }

    const Extent size = layer.size.value_or(dst.extent());
    if (size.area() > most_layer_megapixels * 1'000'000) {
        throw BadInput(yaml::place_of(node, layer.size ? "size" : "dst"),
                       fmt::format("a layer of {} is past the limit of {} megapixels",
                                   to_string(size), most_layer_megapixels));
    }
    const Box own = to_box(whole(size));
    const Box src = layer.src ? layer.src->within(own) : own;
    if (round_edges(src).empty() || !whole(size).contains(round_edges(src))) {
        report.error(
            yaml::place_of(node, "src"),
            fmt::format("src {} is outside the layer, which is {}; make src smaller or size larger",
                        describe(src), to_string(size)));
    }

    layer.has_own_src = layer.src.has_value();
    layer.size = size;
    layer.src = RelativeBox::exactly(to_box(round_edges(src)));
    layer.dst = RelativeBox::exactly(to_box(dst));
    for (Element& element : layer.widgets) {
        element.settle_within(own, report);
    }
}

void resolve_layers(std::vector<Layer>& layers, Extent canvas, Report& report) {
    std::set<std::string> names;
    for (Layer& layer : layers) {
        if (layer.name.empty()) {
            layer.name = fmt::format("layer {}", &layer - layers.data() + 1);
        }
        if (!names.insert(layer.name).second) {
            report.error(yaml::place_of(*layer.node, "name"),
                         fmt::format("another layer is already called {}", quote(layer.name)));
        }
        if (layer.well_formed) {
            report.attempt([&] { resolve_layer(layer, canvas, report); });
        }
        layer.node = nullptr;
    }
}

yaml::Kind<Layer> layer_kind() {
    yaml::Kind<Layer> kind = yaml::record("layers", "a layer", layer_keys);
    kind.read = [read = kind.read](const Node& node, Report& report) {
        Layer layer = read(node, report);
        layer.node = &node;

        // One that was misread would only lead to more errors.
        layer.well_formed = (layer.size || node.find("size") == nullptr) &&
                            (layer.dst || node.find("dst") == nullptr);
        return layer;
    };
    return kind;
}

void verify_assets(std::span<const Element> elements, Report& report) {
    for (const Element& element : elements) {
        report.attempt([&] { element.widget->verify(); });
        verify_assets(element.widget->children(), report);
    }
}

Layout read_layout(const std::filesystem::path& file, Scrutiny scrutiny, Report& report) {
    const yaml::Document document = yaml::load_document(file);
    const Node& root = *document.root;
    if (root.type == Node::Type::null) {
        throw BadInput(root.place, "the file is empty; a layout needs 'layers'");
    }
    check_version(root);
    report.errors.insert(report.errors.end(), document.problems.begin(), document.problems.end());

    Layout layout;
    yaml::read_keys(root, layout_keys(layout), "a layout", report);
    if (root.find("display") != nullptr && root.find("displays") != nullptr) {
        report.error(yaml::place_of(root, "displays"),
                     "use display for one screen or displays for several, not both");
    }
    if (layout.screens.empty()) {
        layout.screens.push_back({.place = root.place});
    }
    const bool has_content =
        std::all_of(layout.screens.begin(), layout.screens.end(),
                    [](const ScreenSetup& screen) { return screen.layout.has_value(); });
    if (root.find("layers") == nullptr && !has_content && report.errors.empty()) {
        report.error(root.place, "a layout needs 'layers'");
    }

    check_screens(layout.screens, layout.wall, layout.canvas, report);
    resolve_layers(layout.layers, layout.canvas, report);
    if (scrutiny == Scrutiny::thorough) {
        for (const Layer& layer : layout.layers) {
            verify_assets(layer.widgets, report);
        }
    }
    return layout;
}

std::shared_ptr<const Layout> read_screen_layout(const Asset& file, Scrutiny scrutiny,
                                                 Report& report) {
    std::error_code error;
    if (!std::filesystem::exists(file.path, error)) {
        file.fail("No such file or directory");
    }
    auto layout = std::make_shared<Layout>(read_layout(file.path, scrutiny, report));
    if (layout->screens.size() > 1 || layout->screens.front().layout) {
        throw BadInput(file.place,
                       fmt::format("{} lists displays of its own; only the outer layout may",
                                   quote(file.typed)));
    }
    return layout;
}

// `display` is `displays` with one entry.
yaml::Key single_display_key(std::vector<ScreenSetup>& screens) {
    const yaml::Kind<ScreenSetup> kind = screen_setup();
    return {
        "display", kind.name, "The screen, if there is one",
        [&screens, kind](const Node& node, Report& report) { screens = {kind.read(node, report)}; },
        [](yaml::Json&) {}};
}

}  // namespace

yaml::Keys layer_keys(Layer& layer) {
    return {
        key("name", layer.name, yaml::text(), "For `vitrine plan` and the log"),
        key("size", layer.size, yaml::extent(), "The layer's own pixels. Default: the size of dst"),
        key("src", layer.src, relative_box(), "The part of them that is shown. Default: all"),
        key("dst", layer.dst, relative_box(), "Where on the canvas. Default: all of it"),
        key("opacity", layer.opacity, yaml::number(0, 1), "Of the layer as a whole"),
        key("background", layer.background, color(), "Beneath its widgets"),
        key("widgets", layer.widgets, elements(), "Bottom first"),
    };
}

yaml::Keys layout_keys(Layout& layout) {
    return {
        key("version", layout.version, yaml::integer(1, layout_version), "Of the file format"),
        key("canvas", layout.canvas, yaml::extent(),
            "The design size, which is fitted to the screen"),
        key("timezone", layout.timezone, time_zone(), "Default: the system's"),
        key("locale", layout.locale, locale(), "For names of days and months. Default: English"),
        single_display_key(layout.screens),
        key("displays", layout.screens, yaml::list_of(screen_setup()),
            "The screens, if there are several"),
        key("wall", layout.wall, yaml::record("wall", "a wall", wall_keys),
            "For displays that are tiles"),
        key("layers", layout.layers, yaml::list_of(layer_kind()),
            "Bottom first. The screen is black beneath them"),
    };
}

std::shared_ptr<const Layout> load_layout(const std::filesystem::path& file, Scrutiny scrutiny) {
    Report report;
    auto layout = std::make_shared<Layout>();
    report.attempt([&] { *layout = read_layout(file, scrutiny, report); });
    for (const ScreenSetup& screen : layout->screens) {
        std::shared_ptr<const Layout>& own = layout->screen_layouts.emplace_back();
        if (screen.layout) {
            report.attempt([&] { own = read_screen_layout(*screen.layout, scrutiny, report); });
        }
    }
    report.throw_errors();
    layout->warnings = std::move(report.warnings);
    return layout;
}

}  // namespace vitrine::ui
