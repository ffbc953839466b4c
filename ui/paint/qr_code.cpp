#include "ui/paint/qr_code.h"

#include <qrencode.h>

#include <array>

#include "base/owned.h"
#include "ui/paint/pixels.h"

namespace vitrine::ui {
namespace {

Owned<QRcode, QRcode_free> encode(const std::string& text, QrCorrection correction) {
    constexpr size_t longest = 7089;  // of the largest code, in digits
    constexpr std::array levels{QR_ECLEVEL_L, QR_ECLEVEL_M, QR_ECLEVEL_Q, QR_ECLEVEL_H};
    const QRecLevel level = levels.at(static_cast<size_t>(correction));
    return Owned<QRcode, QRcode_free>(
        text.size() <= longest ? QRcode_encodeString(text.c_str(), 0, level, QR_MODE_8, 1)
                               : nullptr);
}

}  // namespace

bool fits_in_qr_code(const std::string& text, QrCorrection correction) {
    return encode(text, correction) != nullptr;
}

// A module is a whole number of pixels, so that the code is sharp. The rest widens the margin.
bool draw_qr_code(DrawRecorder& recorder, const Box& box, const std::string& text,
                  const QrStyle& style) {
    const Owned<QRcode, QRcode_free> code = encode(text, style.correction);
    const Rect frame = recorder.pixels(box);
    const int side = std::min(frame.width, frame.height);
    const int module = code ? side / (code->width + 2 * style.margin) : 0;
    if (module == 0) {
        return false;
    }

    auto bitmap = std::make_shared<Bitmap>(Bitmap{
        {side, side}, std::vector(Extent{side, side}.area(), premultiplied(style.background))});
    const int inset = (side - module * code->width) / 2;
    for (int y = 0; y < module * code->width; ++y) {
        for (int x = 0; x < code->width; ++x) {
            if ((code->data[y / module * code->width + x] & 1) != 0) {
                std::fill_n(&bitmap->row(inset + y)[inset + x * module], module,
                            premultiplied(style.color));
            }
        }
    }
    recorder.stamp(
        {bitmap, {frame.x + (frame.width - side) / 2, frame.y + (frame.height - side) / 2}});
    return true;
}

}  // namespace vitrine::ui
