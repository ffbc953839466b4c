#pragma once

#include "ui/scene/layer_desc.h"

// What is shown above a layout without being a part of it.
namespace vitrine::ui {

// `tip` is in the upright screen's pixels, so that the arrow has one size whatever the canvas.
[[nodiscard]] LayerDesc mouse_arrow(const std::pair<double, double>& tip, const Viewport& viewport);

// It covers the screen's part of the canvas, so that each screen of a wall can be read by itself.
[[nodiscard]] LayerDesc urgent_message(const std::string& text, const Viewport& viewport);
[[nodiscard]] LayerDesc pairing_layer(const PairingNotice& notice, const Viewport& viewport);

}  // namespace vitrine::ui
