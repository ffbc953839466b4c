#pragma once

#include "ui/paint/draw_recorder.h"
#include "ui/value/remote_overrides.h"

namespace vitrine::ui {

// Draws the address, its QR code and the pairing code over a whole screen of any shape.
void draw_pairing_screen(DrawRecorder& recorder, const Box& screen, const PairingNotice& notice);

// Draws the line that stands in for that screen while there is no network.
void draw_offline_notice(DrawRecorder& recorder, const Box& strip);

}  // namespace vitrine::ui
