#pragma once

#include <wpe/webkit.h>

#include <functional>
#include <memory>

#include "ui/web/protocol/channel.h"

namespace vitrine::browser {

// Rows of 0xAARRGGBB, which are valid during the call that is given them.
struct FramePixels {
    const uint8_t* bytes = nullptr;
    Extent size;
    size_t stride = 0;
};

// Where WebKit paints and gets its input, with no display. One of two implementations is built:
// one on WPEPlatform, and one on libwpe and WPEBackend-fdo.
class Window {
public:
    using OnFrame = std::function<void(const FramePixels&)>;

    // The property with which a WebKitWebView is made for this window.
    struct ViewProperty {
        const char* name;
        void* value;
    };

    virtual ~Window() = default;

    [[nodiscard]] virtual ViewProperty view_property() = 0;
    virtual void show(WebKitWebView* view) = 0;

    // After each frame, no other is delivered until this is called.
    virtual void request_frame() = 0;

    // Takes a packet of a finger, a mouse or its wheel.
    virtual void point(const web::Packet& packet) = 0;
    virtual void press_key(uint32_t keysym) = 0;
};

// Throws std::runtime_error.
[[nodiscard]] std::unique_ptr<Window> open_window(Extent size, Window::OnFrame on_frame);

[[nodiscard]] const char* window_system_name();

// The time of an input event.
[[nodiscard]] inline uint32_t event_time_ms() {
    return static_cast<uint32_t>(g_get_monotonic_time() / 1000);
}

}  // namespace vitrine::browser
