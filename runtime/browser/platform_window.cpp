#include <wpe/headless/wpe-headless.h>

#include <stdexcept>

#include "runtime/browser/window.h"

namespace vitrine::browser {
namespace {

// The headless display paints at its own pace. While no frame is wanted, this keeps the newest.
class PlatformWindow : public Window, NonCopyable {
public:
    PlatformWindow(Extent size, OnFrame on_frame)
        : size_(size), on_frame_(std::move(on_frame)), display_(wpe_display_headless_new()) {
        if (wpe_display_connect(display_, nullptr) == FALSE) {
            throw std::runtime_error("WPEPlatform's headless display cannot be started");
        }
    }

    ViewProperty view_property() override { return {"display", display_}; }

    void show(WebKitWebView* view) override {
        view_ = webkit_web_view_get_wpe_view(view);
        wpe_toplevel_resize(wpe_view_get_toplevel(view_), size_.width, size_.height);
        wpe_view_focus_in(view_);
        const auto on_rendered = +[](WPEView*, WPEBuffer* buffer, PlatformWindow* window) {
            window->newest_.reset(static_cast<WPEBuffer*>(g_object_ref(buffer)));
            window->deliver();
        };
        g_signal_connect(view_, "buffer-rendered", G_CALLBACK(on_rendered), this);
    }

    void request_frame() override {
        wants_frame_ = true;
        deliver();
    }

    void point(const web::Packet& packet) override {
        using Type = web::Packet::Type;
        const auto [x, y] = packet.at;
        const uint32_t time = event_time_ms();
        const auto touch = [&](WPEEventType type) {
            dispatch(wpe_event_touch_new(type, view_, WPE_INPUT_SOURCE_TOUCHSCREEN, time, {}, 0,
                                         packet.at.x, packet.at.y));
        };
        if (packet.type == Type::touch_down) {
            touch(WPE_EVENT_TOUCH_DOWN);
        } else if (packet.type == Type::touch_move) {
            touch(WPE_EVENT_TOUCH_MOVE);
        } else if (packet.type == Type::touch_up) {
            touch(WPE_EVENT_TOUCH_UP);
        } else if (packet.type == Type::wheel) {
            dispatch(wpe_event_scroll_new(view_, WPE_INPUT_SOURCE_TOUCHPAD, time, {}, 0,
                                          -packet.amount, TRUE, FALSE, x, y));
        } else if (packet.type == Type::mouse_move) {
            dispatch(wpe_event_pointer_move_new(
                WPE_EVENT_POINTER_MOVE, view_, WPE_INPUT_SOURCE_MOUSE, time, buttons_, x, y, 0, 0));
        } else {
            const bool is_down = packet.type == Type::mouse_down;
            buttons_ = is_down ? WPE_MODIFIER_POINTER_BUTTON1 : WPEModifiers{};
            dispatch(wpe_event_pointer_button_new(
                is_down ? WPE_EVENT_POINTER_DOWN : WPE_EVENT_POINTER_UP, view_,
                WPE_INPUT_SOURCE_MOUSE, time, buttons_, WPE_BUTTON_PRIMARY, x, y, is_down ? 1 : 0));
        }
    }

    void press_key(uint32_t keysym) override {
        for (const WPEEventType type : {WPE_EVENT_KEYBOARD_KEY_DOWN, WPE_EVENT_KEYBOARD_KEY_UP}) {
            dispatch(wpe_event_keyboard_new(type, view_, WPE_INPUT_SOURCE_KEYBOARD, event_time_ms(),
                                            {}, 0, keysym));
        }
    }

private:
    void deliver() {
        if (!wants_frame_ || !newest_) {
            return;
        }
        const auto buffer = std::move(newest_);
        const Extent size{wpe_buffer_get_width(buffer.get()), wpe_buffer_get_height(buffer.get())};
        GBytes* const pixels = wpe_buffer_import_to_pixels(buffer.get(), nullptr);
        if (pixels == nullptr || size.height <= 0) {
            return;
        }
        wants_frame_ = false;
        gsize length = 0;
        const auto* const bytes = static_cast<const uint8_t*>(g_bytes_get_data(pixels, &length));
        on_frame_({bytes, size, length / size.height});
    }

    void dispatch(WPEEvent* event) {
        wpe_view_event(view_, event);
        wpe_event_unref(event);
    }

    Extent size_;
    OnFrame on_frame_;
    WPEDisplay* display_;
    WPEView* view_ = nullptr;
    Owned<WPEBuffer, g_object_unref> newest_;
    bool wants_frame_ = true;
    WPEModifiers buttons_{};
};

}  // namespace

std::unique_ptr<Window> open_window(Extent size, Window::OnFrame on_frame) {
    return std::make_unique<PlatformWindow>(size, std::move(on_frame));
}

const char* window_system_name() {
    return "WPEPlatform";
}

}  // namespace vitrine::browser
