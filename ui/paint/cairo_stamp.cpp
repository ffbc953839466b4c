#include "ui/paint/cairo_stamp.h"

#include "ui/paint/cairo_canvas.h"

namespace vitrine::ui {

void stamp_with_cairo(DrawRecorder& recorder, const Box& box,
                      const std::function<void(cairo_t*)>& paint) {
    const Rect frame = recorder.pixels(box);
    const Rect area = intersect(frame, recorder.image());
    if (area.empty()) {
        recorder.stamp({});
        return;
    }
    Bitmap bitmap = paint_with_cairo(area.extent(), [&](cairo_t* cairo) {
        cairo_translate(cairo, frame.x - area.x, frame.y - area.y);
        cairo_scale(cairo, frame.width / box.width, frame.height / box.height);
        cairo_translate(cairo, -box.x, -box.y);
        cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
        cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
        paint(cairo);
    });
    recorder.stamp({std::make_shared<const Bitmap>(std::move(bitmap)), area.origin()});
}

}  // namespace vitrine::ui
