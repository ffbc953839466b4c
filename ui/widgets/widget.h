#pragma once

#include "ui/layout/element.h"
#include "ui/scene/sketch.h"

namespace vitrine::ui {

// All that a widget may know of the world. None reads a clock.
struct Moment {
    Time now;
    const TimeZone& zone;
    const Locale& locale;
};

// A widget holds what its author wrote, and does not change once its layout has loaded. Several
// screens may draw the same one.
class Widget {
public:
    virtual ~Widget() = default;

    // Its own keys, bound to its members.
    [[nodiscard]] virtual yaml::Keys keys() = 0;

    // Checks what no one key can, once all are read. It may throw BadInput.
    virtual void check(const yaml::Node& /*node*/, yaml::Report& /*report*/) {}

    // Reads its assets in full, for `vitrine check`. Throws BadInput.
    virtual void verify() const {}

    // For `height: auto`. Nothing if it has no height of its own.
    [[nodiscard]] virtual std::optional<double> natural_height(double /*width*/) const {
        return std::nullopt;
    }

    // A container settles its children, which the scene draws above it.
    virtual void arrange(const Box& /*box*/, yaml::Report& /*report*/) {}
    [[nodiscard]] virtual std::span<const Element> children() const { return {}; }

    // Returns when it would next draw something else, or `never`. It may throw BadInput.
    virtual Time draw(Sketch& sketch, const Box& box, const Moment& moment) const = 0;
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

[[nodiscard]] std::span<const WidgetType> widget_types();

}  // namespace vitrine::ui
