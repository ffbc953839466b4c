// Runs inside WebKit's web process, which is the only place where a request can be changed. It adds
// the layout's headers to each request for the page's own origin, and to no other.

#ifdef VITRINE_WEBKIT_API_1
#include <wpe/webkit-web-extension.h>
#define INITIALIZE webkit_web_extension_initialize_with_user_data
#else
#include <wpe/webkit-web-process-extension.h>
#define INITIALIZE webkit_web_process_extension_initialize_with_user_data
#endif

// `settings` has the start of the origin's addresses, such as "https://host:3000/", and the
// headers.
static gboolean on_send_request(G_GNUC_UNUSED WebKitWebPage* page, WebKitURIRequest* request,
                                G_GNUC_UNUSED WebKitURIResponse* redirect, GVariant* settings) {
    SoupMessageHeaders* const headers = webkit_uri_request_get_http_headers(request);
    if (headers == NULL) {
        return FALSE;
    }
    const char* origin = NULL;
    GVariantIter* wanted = NULL;
    g_variant_get(settings, "(&sa(ss))", &origin, &wanted);
    const gboolean is_own = g_str_has_prefix(webkit_uri_request_get_uri(request), origin);

    // The request that follows a redirect has the headers of the one before.
    const char* name = NULL;
    const char* value = NULL;
    while (g_variant_iter_next(wanted, "(&s&s)", &name, &value)) {
        if (is_own) {
            soup_message_headers_replace(headers, name, value);
        } else if (g_strcmp0(soup_message_headers_get_one(headers, name), value) == 0) {
            soup_message_headers_remove(headers, name);
        }
    }
    g_variant_iter_free(wanted);
    return FALSE;
}

static void on_page_created(G_GNUC_UNUSED GObject* extension, WebKitWebPage* page,
                            GVariant* settings) {
    g_signal_connect(page, "send-request", G_CALLBACK(on_send_request), settings);
}

G_MODULE_EXPORT void INITIALIZE(GObject* extension, GVariant* settings) {
    g_signal_connect(extension, "page-created", G_CALLBACK(on_page_created),
                     g_variant_ref(settings));
}
