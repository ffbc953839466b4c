#include <poppler.h>
#include <poppler/cpp/poppler-document.h>
#include <poppler/cpp/poppler-page-renderer.h>
#include <poppler/cpp/poppler-page.h>

#include <algorithm>
#include <cmath>
#include <mutex>

#include "base/module.h"
#include "base/owned.h"
#include "ui/image/vector_module.h"

namespace vitrine::ui {
namespace {

bool has_type3_font(const poppler::document& document, int index) {
    const std::unique_ptr<poppler::font_iterator> pages(document.create_font_iterator(index));
    return std::ranges::any_of(pages->next(), [](const poppler::font_info& font) {
        return font.type() == poppler::font_info::type3;
    });
}

// Browsers and Google Docs write emoji as Type 3 fonts, whose colours Poppler's Cairo back end
// loses. A page with such a font is drawn by its other back end, Splash. Returns whether it was.
bool draw_with_splash(const std::string& content, int index, const VectorPage& page,
                      cairo_t* cairo) {
    const std::unique_ptr<poppler::document> document(
        poppler::document::load_from_raw_data(content.data(), static_cast<int>(content.size())));
    if (!document || !has_type3_font(*document, index)) {
        return false;
    }

    // Only the visible part is drawn, since the whole page may be far larger than the target.
    constexpr double most_pixels = 1 << 24;
    cairo_matrix_t to_pixels;
    cairo_get_matrix(cairo, &to_pixels);
    const std::unique_ptr<poppler::page> pdf_page(document->create_page(index));
    if (!pdf_page || to_pixels.xx > most_pixels || to_pixels.yy > most_pixels) {
        return false;
    }
    cairo_surface_t* const target = cairo_get_target(cairo);
    constexpr double points_per_inch = 72;
    poppler::page_renderer renderer;
    renderer.set_render_hint(poppler::page_renderer::antialiasing);
    renderer.set_render_hint(poppler::page_renderer::text_antialiasing);
    poppler::image drawn = renderer.render_page(
        pdf_page.get(), points_per_inch * to_pixels.xx / page.width,
        points_per_inch * to_pixels.yy / page.height, static_cast<int>(std::lround(-to_pixels.x0)),
        static_cast<int>(std::lround(-to_pixels.y0)), cairo_image_surface_get_width(target),
        cairo_image_surface_get_height(target));
    if (!drawn.is_valid()) {
        return false;
    }
    const Owned<cairo_surface_t, cairo_surface_destroy> pixels(cairo_image_surface_create_for_data(
        reinterpret_cast<unsigned char*>(drawn.data()), CAIRO_FORMAT_RGB24, drawn.width(),
        drawn.height(), drawn.bytes_per_row()));
    cairo_save(cairo);
    cairo_identity_matrix(cairo);
    cairo_set_source_surface(cairo, pixels.get(), 0, 0);
    cairo_paint(cairo);
    cairo_restore(cairo);
    return true;
}

std::string render(const std::string& content, int number, VectorPage& page, cairo_t* cairo) {
    static std::mutex mutex;  // poppler's font cache is global
    const std::scoped_lock lock(mutex);

    GError* error = nullptr;
    const Owned<GBytes, g_bytes_unref> bytes(g_bytes_new_static(content.data(), content.size()));
    const Owned<PopplerDocument, g_object_unref> document(
        poppler_document_new_from_bytes(bytes.get(), nullptr, &error));
    const Owned<GError, g_error_free> failure(error);
    if (!document) {
        return std::string("the PDF is damaged, cut short or locked (") +
               (failure ? failure->message : "") + ')';
    }
    page.page_count = poppler_document_get_n_pages(document.get());
    const Owned<PopplerPage, g_object_unref> pdf_page(
        number <= page.page_count ? poppler_document_get_page(document.get(), number - 1)
                                  : nullptr);
    if (!pdf_page) {
        return "it has no page " + std::to_string(number) + ", only " +
               std::to_string(page.page_count);
    }

    poppler_page_get_size(pdf_page.get(), &page.width, &page.height);
    if (cairo != nullptr && !draw_with_splash(content, number - 1, page, cairo)) {
        cairo_set_source_rgb(cairo, 1, 1, 1);  // the paper
        cairo_paint(cairo);
        cairo_scale(cairo, 1 / page.width, 1 / page.height);
        poppler_page_render(pdf_page.get(), cairo);
    }
    return {};
}

}  // namespace

VITRINE_EXPORT_MODULE(VectorModule, render);

}  // namespace vitrine::ui
