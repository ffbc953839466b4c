#include "ui/model/layer.h"

#include <fmt/core.h>

#include <set>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

constexpr int64_t most_layer_megapixels = 256;

yaml::ValueType<std::vector<Keyframe>> keyframes() {
    return yaml::list_of(
        yaml::with_location(yaml::record("keyframes", "a keyframe", keyframe_keys)));
}

RelativeBox resolve_dst(const RelativeBox& dst, Extent canvas, const FileLocation& location) {
    const Rect pixels = round_edges(dst.within(to_box(whole(canvas))));
    if (pixels.empty()) {
        throw BadInput(location, "dst is less than a pixel wide or high");
    }
    return RelativeBox::exactly(to_box(pixels));
}

RelativeBox resolve_src(const RelativeBox& src, Extent size, const FileLocation& location,
                        yaml::Report& report) {
    const Rect pixels = round_edges(src.within(to_box(whole(size))));
    if (pixels.empty() || !whole(size).contains(pixels)) {
        report.error(
            location,
            fmt::format("src {} is outside the layer, which is {}; make src smaller or size larger",
                        to_string(pixels), to_string(size)));
    }
    return RelativeBox::exactly(to_box(pixels));
}

void resolve_keyframes(Layer& layer, Extent canvas, yaml::Report& report) {
    Keyframe before{Duration(-1), layer.src, layer.dst, layer.opacity};
    if (!layer.keyframes.empty() && layer.keyframes.front().at > Duration(0)) {
        layer.keyframes.insert(layer.keyframes.begin(), Keyframe{});
    }
    for (Keyframe& keyframe : layer.keyframes) {
        if (keyframe.at <= before.at) {
            report.error(keyframe.location, "each keyframe must come later than the one before it");
        }
        keyframe.src = keyframe.src
                           ? resolve_src(*keyframe.src, *layer.size, keyframe.location, report)
                           : before.src;
        keyframe.dst =
            keyframe.dst ? resolve_dst(*keyframe.dst, canvas, keyframe.location) : before.dst;
        keyframe.opacity = keyframe.opacity ? keyframe.opacity : before.opacity;
        before = keyframe;
    }
}

void resolve_layer(Layer& layer, Extent canvas, yaml::Report& report) {
    const auto location_of = [&](const char* key) { return yaml::location_of(*layer.node, key); };
    layer.dst = resolve_dst(layer.dst.value_or(RelativeBox::exactly(to_box(whole(canvas)))), canvas,
                            location_of("dst"));
    const Rect dst = round_edges(layer.dst->within({}));
    if (intersect(dst, whole(canvas)).empty() && layer.keyframes.empty()) {
        report.warn(location_of("dst"), fmt::format("dst {} is outside the canvas, which is {}",
                                                    to_string(dst), to_string(canvas)));
    }

    const Extent size = layer.size.value_or(dst.extent());
    if (size.area() > most_layer_megapixels * 1'000'000 ||
        !size.fits_in({yaml::max_side, yaml::max_side})) {
        throw BadInput(location_of(layer.size ? "size" : "dst"),
                       fmt::format("a layer of {} is past the limit of {} megapixels or {} a side",
                                   to_string(size), most_layer_megapixels, yaml::max_side));
    }
    const Box own = to_box(whole(size));
    layer.has_own_src = layer.src.has_value();
    layer.size = size;
    layer.src = resolve_src(layer.src.value_or(RelativeBox::exactly(own)), size, location_of("src"),
                            report);
    resolve_keyframes(layer, canvas, report);
}

// Until the data is known, a layer whose place is bound covers the canvas.
void keep_as_written(Layer& layer) {
    layer.written = std::make_shared<const Layer>(layer);
    if (layer.bindings.has("size") || layer.bindings.has("dst") ||
        layer.bindings.has("keyframes")) {
        layer.src.reset();
        layer.keyframes.clear();
    }
}

// For a key that was written but could not be read.
bool is_unread(const Layer& layer, const char* key, bool has_value) {
    return !has_value && layer.node->find(key) != nullptr && !layer.bindings.has(key);
}

template <class T>
yaml::Schema schema_with_placeholders(const yaml::ValueType<T>& kind) {
    return [write = kind.schema](yaml::Json& json) {
        write(json);
        yaml::allow_placeholders(json);
    };
}

}  // namespace

yaml::Keys layer_keys(Layer& layer) {
    const auto repeat = yaml::choice<Repeat>(
        {{"loop", Repeat::loop}, {"bounce", Repeat::bounce}, {"once", Repeat::once}});
    return {
        key("name", layer.name, yaml::text(),
            "The name by which `vitrine plan` and the log refer to the layer"),
        key("size", layer.size, yaml::extent(),
            "The size of the picture that its widgets are drawn in. Default: the size of `dst`"),
        key("src", layer.src, relative_box(),
            "The part of that picture that is shown. Default: all of it"),
        key("dst", layer.dst, relative_box(),
            "Where the layer lies on the canvas. Default: it covers the canvas"),
        key("opacity", layer.opacity, yaml::number(0, 1), "How solid the layer is as a whole"),
        key("background", layer.background, color(), "The colour beneath the layer's widgets"),
        key("widgets", layer.widgets, elements(), "The layer's widgets, bottom first"),
        key("when", layer.when, when(), "Shows the layer only while this holds"),
        key("keyframes", layer.keyframes, keyframes(),
            "Changes the layer's `src`, `dst` and `opacity` over time"),
        key("repeat", layer.repeat, repeat,
            "How the keyframes repeat. With `once`, their times count from the start of the "
            "layer's page"),
        key("under_pages", layer.under_pages, yaml::boolean(),
            "Puts one of the layout's own layers beneath the pages"),
        key("over_pairing", layer.over_pairing, yaml::boolean(),
            "Puts one of the layout's own layers above all the others, and above the screen that "
            "shows a pairing code"),
    };
}

yaml::Keys page_keys(Page& page) {
    return yaml::Keys{
               key("name", page.name, yaml::text(),
                   "The name by which `go`, `vitrine plan` and the log refer to the page"),
               key("layers", page.layers, layers(), "The page's layers, bottom first").required(),
               key("duration", page.duration, duration(std::chrono::milliseconds(100)),
                   "How long its turn lasts"),
               key("priority", page.priority, yaml::integer(-1000, 1000),
                   "Among those whose `when` holds, only the ones with the highest priority play"),
               key("when", page.when, when(), "It takes its turns only while this holds"),
               key("transition", page.transition, transition(),
                   "How the page before gives way to this one. Default: the layout's"),
           } +
           repetition_keys(page.repetition);
}

yaml::ValueType<std::vector<Layer>> layers() {
    yaml::ValueType<Layer> kind = yaml::record("layers", "a layer", layer_keys);
    kind.read = [](const yaml::Node& node, yaml::Report& report) {
        Layer layer;
        layer.bindings = Bindings::read(node, layer_keys(layer), "a layer", report);
        layer.node = std::make_shared<yaml::Node>(node);
        return layer;
    };
    kind.print = [print = kind.print](yaml::Json& json, const Layer& layer) {
        Layer shown = layer.written ? *layer.written : layer;
        shown.widgets = layer.widgets;
        print(json, shown);
        layer.bindings.print(json);
    };
    kind.schema = schema_with_placeholders(kind);
    kind.is_fixed = true;
    return yaml::list_of(kind);
}

yaml::ValueType<std::vector<Page>> pages() {
    yaml::ValueType<Page> kind = yaml::record("pages", "a page", page_keys);
    kind.read = [](const yaml::Node& node, yaml::Report& report) {
        Page page;
        page.bindings = read_repeatable(node, page_keys(page), "a page", report);
        return page;
    };
    kind.print = [print = kind.print](yaml::Json& json, const Page& page) {
        print(json, page);
        page.bindings.print(json);
    };
    kind.schema = schema_with_placeholders(kind);
    return yaml::list_of(kind);
}

void resolve_layers(std::vector<Layer>& all, Extent canvas, yaml::Report& report) {
    std::set<std::string> names;
    for (Layer& layer : all) {
        if (layer.name.empty()) {
            layer.name = fmt::format("layer {}", &layer - all.data() + 1);
        }
        if (!names.insert(layer.name).second) {
            report.error(yaml::location_of(*layer.node, "name"),
                         fmt::format("another layer is already called {}", quote(layer.name)));
        }

        layer.canvas = canvas;
        if (!layer.bindings.empty()) {
            keep_as_written(layer);
        }

        // A size or a dst that could not be read would only lead to more errors.
        bool is_resolved = false;
        if (!is_unread(layer, "size", layer.size.has_value()) &&
            !is_unread(layer, "dst", layer.dst.has_value())) {
            report.attempt([&] {
                resolve_layer(layer, canvas, report);
                is_resolved = true;
            });
        }
        layer.size = is_resolved ? layer.size : std::nullopt;
        layer.node = nullptr;
    }
}

// If the rectangles do not go together, the layer keeps the place that it has without data.
Layer bound_copy(const Layer& layer, const Bindings::Values& values, yaml::Report& report) {
    Layer bound = *layer.written;
    layer.bindings.apply(values, layer_keys(bound), report);
    return report.attempt([&] { resolve_layer(bound, layer.canvas, report); }) ? bound : layer;
}

Page bound_copy(const Page& page, const Bindings::Values& values, yaml::Report& report) {
    Page bound{.name = page.name,
               .duration = page.duration,
               .priority = page.priority,
               .when = page.when,
               .transition = page.transition};
    page.bindings.apply(values, page_keys(bound), report);
    return bound;
}

}  // namespace vitrine::ui
