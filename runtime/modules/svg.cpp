#include <librsvg/rsvg.h>

#include "base/module.h"
#include "base/owned.h"
#include "ui/image/vector_module.h"

namespace vitrine::ui {
namespace {

// With no base URL, librsvg loads no other file or address.
std::string render(const std::string& content, int /*number*/, VectorPage& page, cairo_t* cairo) {
    GError* error = nullptr;
    const auto failure = [&] {
        const Owned<GError, g_error_free> owned(error);
        return std::string("the SVG is damaged or cut short (") + (owned ? owned->message : "") +
               ')';
    };
    const Owned<RsvgHandle, g_object_unref> svg(rsvg_handle_new_from_data(
        reinterpret_cast<const guint8*>(content.data()), content.size(), &error));
    if (!svg) {
        return failure();
    }

    constexpr double css_dpi = 96;
    rsvg_handle_set_dpi(svg.get(), css_dpi);
    if (rsvg_handle_get_intrinsic_size_in_pixels(svg.get(), &page.width, &page.height) == FALSE) {
        gboolean has_view = FALSE;
        RsvgRectangle view{};
        rsvg_handle_get_intrinsic_dimensions(svg.get(), nullptr, nullptr, nullptr, nullptr,
                                             &has_view, &view);
        page = has_view != FALSE ? VectorPage{view.width, view.height} : VectorPage{300, 150};
    }
    if (cairo != nullptr) {
        const RsvgRectangle viewport{0, 0, page.width, page.height};
        cairo_scale(cairo, 1 / page.width, 1 / page.height);
        if (rsvg_handle_render_document(svg.get(), cairo, &viewport, &error) == FALSE) {
            return failure();
        }
    }
    return {};
}

}  // namespace

VITRINE_EXPORT_MODULE(VectorModule, render);

}  // namespace vitrine::ui
