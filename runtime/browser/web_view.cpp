#include "runtime/browser/web_view.h"

#include <fmt/core.h>

#include <filesystem>

#include "base/digest.h"
#include "runtime/browser/crop_script.h"

namespace vitrine::browser {
namespace {

constexpr const char* script_world = "vitrine";

using OwnedOrigin = Owned<WebKitSecurityOrigin, webkit_security_origin_unref>;

// Each origin has a folder of its own, so one page never gets another's login.
std::string profile_folder(const web::PageRequest& request) {
    const std::filesystem::path folder = std::filesystem::path(g_get_user_data_dir()) / "profiles" /
                                         sha256(origin_of(request.url)).substr(0, 32);
    create_directories(folder);
    permissions(folder, std::filesystem::perms::owner_all);
    return folder;
}

void keep_cookies_in(WebKitCookieManager* cookies, const std::string& profile) {
    webkit_cookie_manager_set_persistent_storage(cookies, (profile + "/cookies.sqlite").c_str(),
                                                 WEBKIT_COOKIE_PERSISTENT_STORAGE_SQLITE);
}

// Near the limit WebKit drops its caches, and past it WebKit ends the page's process.
WebKitMemoryPressureSettings* memory_settings(const web::PageRequest& request) {
    WebKitMemoryPressureSettings* const settings = webkit_memory_pressure_settings_new();
    webkit_memory_pressure_settings_set_memory_limit(settings, request.memory_limit_mib);
    webkit_memory_pressure_settings_set_kill_threshold(settings, 1);
    webkit_memory_pressure_settings_set_strict_threshold(settings, 0.8);
    webkit_memory_pressure_settings_set_conservative_threshold(settings, 0.6);
    webkit_memory_pressure_settings_set_poll_interval(
        settings, static_cast<double>(request.timeout_ms) / 3000);
    return settings;
}

void load_headers_extension(WebKitWebContext* context, const web::PageRequest& request) {
    GVariantBuilder headers;
    g_variant_builder_init(&headers, G_VARIANT_TYPE("a(ss)"));
    for (const auto& [name, value] : request.headers) {
        g_variant_builder_add(&headers, "(ss)", name.c_str(), value.c_str());
    }
    GVariant* const settings =
        g_variant_new("(sa(ss))", (origin_of(request.url) + '/').c_str(), &headers);

    const std::string folder =
        std::filesystem::read_symlink("/proc/self/exe").replace_filename("extensions");
    webkit_web_context_add_path_to_sandbox(context, folder.c_str(), TRUE);
#ifdef VITRINE_WEBKIT_API_1
    webkit_web_context_set_web_extensions_directory(context, folder.c_str());
    webkit_web_context_set_web_extensions_initialization_user_data(context, settings);
#else
    webkit_web_context_set_web_process_extensions_directory(context, folder.c_str());
    webkit_web_context_set_web_process_extensions_initialization_user_data(context, settings);
#endif
}

// The scheme has this one address, so a local page can read no file beside it.
void serve_local_page(WebKitURISchemeRequest* asked, void* data) {
    const std::string& html = static_cast<const web::PageRequest*>(data)->html;
    if (std::string_view(webkit_uri_scheme_request_get_path(asked)) != "/") {
        const Owned<GError, g_error_free> error(g_error_new_literal(
            G_IO_ERROR, G_IO_ERROR_NOT_FOUND, "a local page cannot read other files"));
        webkit_uri_scheme_request_finish_error(asked, error.get());
        return;
    }
    const auto length = static_cast<gssize>(html.size());
    const Owned<GInputStream, g_object_unref> stream(
        g_memory_input_stream_new_from_data(html.data(), length, nullptr));
    webkit_uri_scheme_request_finish(asked, stream.get(), length, "text/html");
}

void configure_context(WebKitWebContext* context, const web::PageRequest& request) {
    webkit_web_context_set_cache_model(context, WEBKIT_CACHE_MODEL_DOCUMENT_VIEWER);
    const std::array<const char*, 2> languages{request.language.c_str(), nullptr};
    webkit_web_context_set_preferred_languages(context, languages.data());
    if (!request.headers.empty()) {
        load_headers_extension(context, request);
    }
    if (request.url.empty()) {
        webkit_web_context_register_uri_scheme(context, "vitrine", serve_local_page,
                                               const_cast<web::PageRequest*>(&request), nullptr);
    }
}

void cancel_download(GObject* /*owner*/, WebKitDownload* download, void* /*data*/) {
    webkit_download_cancel(download);
}

#ifdef VITRINE_WEBKIT_API_1

WebKitWebView* new_view(const web::PageRequest& request, Window::ViewProperty window) {
    WebKitWebsiteDataManager* storage = nullptr;
    if (request.keeps_cookies) {
        const std::string profile = profile_folder(request);
        storage = webkit_website_data_manager_new("base-data-directory", profile.c_str(),
                                                  "base-cache-directory", profile.c_str(), nullptr);
        keep_cookies_in(webkit_website_data_manager_get_cookie_manager(storage), profile);
    } else {
        storage = webkit_website_data_manager_new_ephemeral();
    }
    auto* const context = static_cast<WebKitWebContext*>(
        g_object_new(WEBKIT_TYPE_WEB_CONTEXT, "website-data-manager", storage,
                     "memory-pressure-settings", memory_settings(request), nullptr));
    webkit_web_context_set_sandbox_enabled(context, TRUE);
    configure_context(context, request);
    g_signal_connect(context, "download-started", G_CALLBACK(cancel_download), nullptr);
    return static_cast<WebKitWebView*>(g_object_new(WEBKIT_TYPE_WEB_VIEW, window.name, window.value,
                                                    "web-context", context, nullptr));
}

void call_function(WebKitWebView* view, const std::string& body, GAsyncReadyCallback done,
                   void* data) {
    webkit_web_view_run_async_javascript_function_in_world(
        view, body.c_str(), g_variant_new("a{sv}", nullptr), script_world, nullptr, done, data);
}

JSCValue* function_result(WebKitWebView* view, GAsyncResult* result) {
    const Owned<WebKitJavascriptResult, webkit_javascript_result_unref> value(
        webkit_web_view_run_javascript_in_world_finish(view, result, nullptr));
    return value ? static_cast<JSCValue*>(
                       g_object_ref(webkit_javascript_result_get_js_value(value.get())))
                 : nullptr;
}

#else

// In this version the sandbox is always on.
WebKitWebView* new_view(const web::PageRequest& request, Window::ViewProperty window) {
    WebKitNetworkSession* session = nullptr;
    if (request.keeps_cookies) {
        const std::string profile = profile_folder(request);
        session = webkit_network_session_new(profile.c_str(), profile.c_str());
        keep_cookies_in(webkit_network_session_get_cookie_manager(session), profile);
    } else {
        session = webkit_network_session_new_ephemeral();
    }
    auto* const context = static_cast<WebKitWebContext*>(g_object_new(
        WEBKIT_TYPE_WEB_CONTEXT, "memory-pressure-settings", memory_settings(request), nullptr));
    configure_context(context, request);
    g_signal_connect(session, "download-started", G_CALLBACK(cancel_download), nullptr);
    return static_cast<WebKitWebView*>(g_object_new(WEBKIT_TYPE_WEB_VIEW, window.name, window.value,
                                                    "web-context", context, "network-session",
                                                    session, nullptr));
}

void call_function(WebKitWebView* view, const std::string& body, GAsyncReadyCallback done,
                   void* data) {
    webkit_web_view_call_async_javascript_function(view, body.c_str(), -1, nullptr, script_world,
                                                   nullptr, nullptr, done, data);
}

JSCValue* function_result(WebKitWebView* view, GAsyncResult* result) {
    return webkit_web_view_call_async_javascript_function_finish(view, result, nullptr);
}

#endif

void add_style_and_crop(WebKitUserContentManager* content, const web::PageRequest& request) {
    const std::string css =
        (request.is_interactive ? "" : "::-webkit-scrollbar { display: none }\n") + request.css;
    // WebKit 2.38 ignores an author's sheet in a standard page that has no sheet of its own.
    for (const auto level : {WEBKIT_USER_STYLE_LEVEL_AUTHOR, WEBKIT_USER_STYLE_LEVEL_USER}) {
        webkit_user_content_manager_add_style_sheet(
            content, webkit_user_style_sheet_new(css.c_str(), WEBKIT_USER_CONTENT_INJECT_ALL_FRAMES,
                                                 level, nullptr, nullptr));
    }
    if (request.selector.empty() && request.crop.empty()) {
        return;
    }
    const Owned<char, g_free> selector(
        g_uri_escape_string(request.selector.c_str(), nullptr, FALSE));
    const std::string script = fmt::format("({})(decodeURIComponent('{}'), {})", crop_script,
                                           selector.get(), to_string(request.crop));
    webkit_user_content_manager_add_script(
        content, webkit_user_script_new_for_world(
                     script.c_str(), WEBKIT_USER_CONTENT_INJECT_TOP_FRAME,
                     WEBKIT_USER_SCRIPT_INJECT_AT_DOCUMENT_END, script_world, nullptr, nullptr));
}

}  // namespace

WebKitWebView* make_web_view(const web::PageRequest& request, Window& window) {
    WebKitWebView* const view = new_view(request, window.view_property());
    WebKitSettings* const settings = webkit_web_view_get_settings(view);
    webkit_settings_set_default_charset(settings, "utf-8");
    webkit_settings_set_enable_fullscreen(settings, FALSE);
    webkit_settings_set_enable_page_cache(settings, FALSE);
    webkit_settings_set_enable_media_stream(settings, FALSE);
    webkit_web_view_set_is_muted(view, TRUE);
    webkit_web_view_set_zoom_level(view, request.zoom);
    add_style_and_crop(webkit_web_view_get_user_content_manager(view), request);
    window.show(view);
    return view;
}

void evaluate(WebKitWebView* view, const std::string& body,
              std::function<void(std::optional<std::string>)> on_result) {
    using OnResult = decltype(on_result);
    const auto done = [](GObject* source, GAsyncResult* result, void* data) {
        const std::unique_ptr<OnResult> callback(static_cast<OnResult*>(data));
        const Owned<JSCValue, g_object_unref> value(
            function_result(reinterpret_cast<WebKitWebView*>(source), result));
        if (value) {
            (*callback)(Owned<char, g_free>(jsc_value_to_string(value.get())).get());
        } else {
            (*callback)(std::nullopt);
        }
    };
    call_function(view, body, done, new OnResult(std::move(on_result)));
}

std::string origin_of(const std::string& url) {
    const OwnedOrigin origin(webkit_security_origin_new_for_uri(url.c_str()));
    const Owned<char, g_free> text(webkit_security_origin_to_string(origin.get()));
    return text ? text.get() : "";
}

std::string host_of(const std::string& url) {
    const OwnedOrigin origin(webkit_security_origin_new_for_uri(url.c_str()));
    const char* const host = webkit_security_origin_get_host(origin.get());
    return host != nullptr ? host : "";
}

}  // namespace vitrine::browser
