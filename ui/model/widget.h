#pragma once

#include "ui/model/draw_context.h"
#include "ui/model/layout_context.h"
#include "ui/model/motion.h"
#include "ui/paint/draw_recorder.h"
#include "ui/style/asset_check.h"

namespace vitrine::ui {

// What the scene and the runtime must know about a widget without drawing it.
struct WidgetTraits {
    bool takes_input = false;  // input devices are opened only for a layout that has a use for them
    bool plays_video = false;  // its decoders are opened ahead of time
    bool shows_web_page = false;  // which is loaded ahead of time
    bool fills_its_box = false;   // it always emits one sprite, which covers its box
    std::optional<VideoFile> video_file;
    std::string playlist;  // the owner's list that it plays
};

// A widget is the description that its author wrote. It does not change once it has been read, and
// all screens and all rows of a `for_each` share it. Whatever it needs to remember from one drawing
// to the next belongs in DrawContext::state.
//
// Its members hold plain values, even where the author wrote {{ }}: see Bindings.
class Widget {
public:
    virtual ~Widget() = default;

    // Declares its own keys, which are read into its members.
    [[nodiscard]] virtual yaml::Keys keys() = 0;

    // Checks what no one key can, once all are read, and derives what it needs from them. It is
    // called again, on a copy, whenever a bound key gets a new value. It may throw BadInput.
    virtual void check(const yaml::Node& /*node*/, yaml::Report& /*report*/) {}

    // Reads more of its assets than `check` did, only while loading. It may throw BadInput.
    virtual void verify_assets(AssetCheck /*asset_check*/, yaml::Report& /*report*/) {}

    [[nodiscard]] virtual WidgetTraits traits() const { return {}; }

    // The height for `height: auto`, or nothing if the widget has no height of its own.
    [[nodiscard]] virtual std::optional<double> natural_height(double /*width*/,
                                                               LayoutContext& /*layout*/) const {
        return std::nullopt;
    }

    // It must tell the context when it would next draw something else. It may throw BadInput.
    virtual void draw(DrawRecorder& /*recorder*/, const Box& /*box*/,
                      DrawContext& /*context*/) const {}

    // Says how its text fails to fit `box`, for `vitrine check`. It is empty if the text fits.
    [[nodiscard]] virtual std::string describe_cut_text(const Box& /*box*/,
                                                        EvalContext& /*context*/) const {
        return "";
    }
};

struct RoundedBox {
    Box box;
    double radius = 0;

    bool operator==(const RoundedBox&) const = default;
};

// A widget that holds others, which the scene draws above it.
class Container : public Widget {
public:
    Elements children;

    // Gives each of `layout.children` its box. By default, each lies where its `rect` says.
    virtual void arrange(const Box& box, LayoutContext& layout) const;

    // The outline at which its children are cut off, if there is one.
    [[nodiscard]] virtual std::optional<RoundedBox> clip(const Box& /*box*/) const {
        return std::nullopt;
    }
};

// An image of a widget's own, which is drawn once and then moved by its rectangles.
struct Sprite {
    std::string suffix;  // tells it from the widget's others
    Box all;             // in its own units, from 0, 0
    Box src;
    Box dst;  // in the layer's pixels
    Effect effect;
    std::optional<double> density;  // see LayerGeometry
    std::function<void(DrawRecorder&, DrawContext&)> draw;
    uint64_t version = 0;  // the sprite is drawn again when this changes
    bool is_video = false;
};

struct SpriteSink {
    Transform to_screen;      // from the layer's pixels
    int max_side = 0;         // of an image
    Time start;               // of the layer's page, or 1970
    double steady_scale = 1;  // that of `to_screen`, but the same all through the layer's keyframes
    std::vector<Sprite> sprites;
    bool wants_fallback = false;
};

// A widget that emits sprites in place of drawing. Its children are its fallback, and are shown
// only while it asks for them.
class MovingWidget : public Container {
public:
    virtual void emit_sprites(const Box& box, SpriteSink& sink, DrawContext& context) const = 0;
};

struct WidgetType {
    std::string_view name;
    std::string_view summary;  // for the reference page
    std::shared_ptr<Widget> (*make)();
    std::shared_ptr<Widget> (*copy)(const Widget& original);
};

template <class T>
[[nodiscard]] constexpr WidgetType widget_type(std::string_view name, std::string_view summary) {
    return {name, summary, []() -> std::shared_ptr<Widget> { return std::make_shared<T>(); },
            [](const Widget& original) -> std::shared_ptr<Widget> {
                return std::make_shared<T>(static_cast<const T&>(original));
            }};
}

// An element that holds a layer's widgets, so that they are laid out as any container's are.
[[nodiscard]] Element root_element(Elements children);

}  // namespace vitrine::ui
