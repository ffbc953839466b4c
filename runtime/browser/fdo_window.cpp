#include <wayland-server.h>
#include <wpe/fdo.h>
#include <wpe/unstable/fdo-shm.h>

#include <stdexcept>

#include "runtime/browser/window.h"

namespace vitrine::browser {
namespace {

class FdoWindow : public Window, NonCopyable {
public:
    FdoWindow(Extent size, OnFrame on_frame) : on_frame_(std::move(on_frame)) {
        static const wpe_view_backend_exportable_fdo_client client{
            .export_shm_buffer = [](void* window, wpe_fdo_shm_exported_buffer* buffer) {
                static_cast<FdoWindow*>(window)->take(buffer);
            }};
        if (!wpe_loader_init("libWPEBackend-fdo-1.0.so.1") || !wpe_fdo_initialize_shm()) {
            throw std::runtime_error("WPEBackend-fdo cannot be started");
        }
        exportable_ =
            wpe_view_backend_exportable_fdo_create(&client, this, size.width, size.height);
        backend_ = wpe_view_backend_exportable_fdo_get_view_backend(exportable_);
    }

    ViewProperty view_property() override {
        return {"backend", webkit_web_view_backend_new(backend_, nullptr, nullptr)};
    }

    void show(WebKitWebView* /*view*/) override {
        wpe_view_backend_add_activity_state(backend_, wpe_view_activity_state_visible |
                                                          wpe_view_activity_state_focused |
                                                          wpe_view_activity_state_in_window);
    }

    void request_frame() override {
        wpe_view_backend_exportable_fdo_dispatch_frame_complete(exportable_);
    }

    void point(const web::Packet& packet) override {
        using Type = web::Packet::Type;
        if (packet.type == Type::touch_down) {
            touch(wpe_input_touch_event_type_down, packet.at);
        } else if (packet.type == Type::touch_move) {
            touch(wpe_input_touch_event_type_motion, packet.at);
        } else if (packet.type == Type::touch_up) {
            touch(wpe_input_touch_event_type_up, packet.at);
        } else if (packet.type == Type::wheel) {
            scroll(packet);
        } else {
            move_mouse(packet);
        }
    }

    void press_key(uint32_t keysym) override {
        for (const bool pressed : {true, false}) {
            wpe_input_keyboard_event event{event_time_ms(), keysym, 0, pressed, 0};
            wpe_view_backend_dispatch_keyboard_event(backend_, &event);
        }
    }

private:
    void take(wpe_fdo_shm_exported_buffer* exported) {
        wl_shm_buffer* const buffer = wpe_fdo_shm_exported_buffer_get_shm_buffer(exported);
        wl_shm_buffer_begin_access(buffer);
        on_frame_({static_cast<const uint8_t*>(wl_shm_buffer_get_data(buffer)),
                   {wl_shm_buffer_get_width(buffer), wl_shm_buffer_get_height(buffer)},
                   static_cast<size_t>(wl_shm_buffer_get_stride(buffer))});
        wl_shm_buffer_end_access(buffer);
        wpe_view_backend_exportable_fdo_dispatch_release_shm_exported_buffer(exportable_, exported);
    }

    void touch(wpe_input_touch_event_type type, Point at) {
        const wpe_input_touch_event_raw finger{type, event_time_ms(), 0, at.x, at.y};
        wpe_input_touch_event event{&finger, 1, type, finger.id, finger.time, 0};
        wpe_view_backend_dispatch_touch_event(backend_, &event);
    }

    void move_mouse(const web::Packet& packet) {
        const bool moves = packet.type == web::Packet::Type::mouse_move;
        is_mouse_down_ = moves ? is_mouse_down_ : packet.type == web::Packet::Type::mouse_down;
        wpe_input_pointer_event event{
            .type =
                moves ? wpe_input_pointer_event_type_motion : wpe_input_pointer_event_type_button,
            .time = event_time_ms(),
            .x = packet.at.x,
            .y = packet.at.y,
            .button = moves && !is_mouse_down_ ? 0U : 1U,
            .state = is_mouse_down_ ? 1U : 0U,
            .modifiers = is_mouse_down_ ? uint32_t{wpe_input_pointer_modifier_button1} : 0U,
        };
        wpe_view_backend_dispatch_pointer_event(backend_, &event);
    }

    void scroll(const web::Packet& packet) {
        // NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): libwpe combines these two
        const auto type = static_cast<wpe_input_axis_event_type>(
            wpe_input_axis_event_type_mask_2d | wpe_input_axis_event_type_motion_smooth);
        wpe_input_axis_2d_event event{.base = {type, event_time_ms(), packet.at.x, packet.at.y},
                                      .y_axis = -static_cast<double>(packet.amount)};
        wpe_view_backend_dispatch_axis_event(backend_, &event.base);
    }

    OnFrame on_frame_;
    wpe_view_backend_exportable_fdo* exportable_ = nullptr;
    wpe_view_backend* backend_ = nullptr;
    bool is_mouse_down_ = false;
};

}  // namespace

std::unique_ptr<Window> open_window(Extent size, Window::OnFrame on_frame) {
    return std::make_unique<FdoWindow>(size, std::move(on_frame));
}

const char* window_system_name() {
    return "WPEBackend-fdo";
}

}  // namespace vitrine::browser
