#include <poppler.h>

#include <mutex>

#include "base/module.h"
#include "base/owned.h"
#include "ui/image/vector_module.h"

namespace vitrine::ui {
namespace {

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
    if (cairo != nullptr) {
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
