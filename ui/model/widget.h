#pragma once

#include "ui/model/draw_context.h"
#include "ui/model/element.h"
#include "ui/model/motion.h"
#include "ui/paint/draw_recorder.h"
#include "ui/style/asset_check.h"

namespace vitrine::ui {

// An image of a widget's own, which is drawn once and then moved by its rectangles.
struct Sprite {
    std::string suffix;  // tells it from the widget's others
    Box all;             // in its own units, from 0, 0
    Box src;
    Box dst;  // in the layer's pixels
    Effect effect;
    std::optional<double> density;  // see LayerGeometry
    std::function<void(DrawRecorder&, DrawContext&)> draw;
    uint64_t version = 0;  // another one has it drawn again
    bool is_video = false;
};

struct SpriteSink {
    Transform to_screen;  // from the layer's pixels
    int max_side = 0;     // of an image
    Time start;           // of the layer's page, or 1970
    std::vector<Sprite> sprites;
    bool wants_fallback = false;
};

// A widget holds what its author wrote, and what it draws depends on the moment alone. Several
// screens may draw the same one.
class Widget {
public:
    virtual ~Widget() = default;

    // Its own keys, bound to its members.
    [[nodiscard]] virtual yaml::Keys keys() = 0;

    // Checks what no one key can, once all are read. It may throw BadInput.
    virtual void check(const yaml::Node& /*node*/, yaml::Report& /*report*/) {}

    // Reads more of its assets than `check` did. It may throw BadInput.
    virtual void verify(AssetCheck /*asset_check*/, yaml::Report& /*report*/) const {}
    [[nodiscard]] virtual std::optional<VideoFile> video_file() const { return std::nullopt; }

    // For `height: auto`. Nothing if it has no height of its own.
    [[nodiscard]] virtual std::optional<double> natural_height(double /*width*/) const {
        return std::nullopt;
    }

    // A container settles its children, which the scene draws above it.
    virtual void arrange(const Box& /*box*/, yaml::Report& /*report*/) {}
    [[nodiscard]] virtual std::span<const Element> children() const { return {}; }

    // Tells the moment when it would next draw something else. It may throw BadInput.
    virtual void draw(DrawRecorder& /*recorder*/, const Box& /*box*/,
                      DrawContext& /*context*/) const {}

    // A widget that moves casts sprites, in place of drawing.
    [[nodiscard]] virtual bool moves() const { return false; }
    [[nodiscard]] virtual bool fills_its_box() const { return false; }  // always, with one sprite
    virtual void emit_sprites(const Box& /*box*/, SpriteSink& /*sink*/,
                              DrawContext& /*context*/) const {}

    // Settled as children are, but shown only while `emit_sprites` asks for them.
    [[nodiscard]] virtual std::span<const Element> fallback() const { return {}; }

    // Decoders are opened ahead of time, and input devices at all, only if a widget has a use for
    // them.
    [[nodiscard]] virtual bool plays_video() const { return false; }
    [[nodiscard]] virtual bool takes_input() const { return false; }
};

struct WidgetType {
    std::string_view name;
    std::string_view summary;  // for the reference page
    std::shared_ptr<Widget> (*make)();
};

template <class T>
[[nodiscard]] std::shared_ptr<Widget> make_widget() {
    return std::make_shared<T>();
}

}  // namespace vitrine::ui
