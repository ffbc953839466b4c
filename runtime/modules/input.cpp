#include <fcntl.h>
#include <libevdev/libevdev.h>
#include <libinput.h>
#include <libudev.h>
#include <sys/ioctl.h>
#include <xkbcommon/xkbcommon.h>

#include <array>
#include <optional>
#include <stdexcept>
#include <system_error>

#include "base/module.h"
#include "base/owned.h"
#include "ui/model/input_module.h"

namespace vitrine::ui {
namespace {

using Type = InputEvent::Type;

Owned<xkb_state, xkb_state_unref> load_keymap(const std::string& layout) {
    const Owned<xkb_context, xkb_context_unref> context(
        xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES));
    if (context) {
        xkb_context_set_log_level(context.get(), XKB_LOG_LEVEL_CRITICAL);
    }
    const xkb_rule_names names{.layout = layout.c_str()};
    const Owned<xkb_keymap, xkb_keymap_unref> keymap(
        context ? xkb_keymap_new_from_names(context.get(), &names, XKB_KEYMAP_COMPILE_NO_FLAGS)
                : nullptr);
    return Owned<xkb_state, xkb_state_unref>(keymap ? xkb_state_new(keymap.get()) : nullptr);
}

class Seat : public InputDevices {
public:
    Seat(const std::string& keymap, bool exclusive)
        : exclusive_(exclusive), keys_(load_keymap(keymap)) {
        static constexpr libinput_interface access{open_device, close_device};
        if (!keys_) {
            news_.push_back("XKB has no layout '" + keymap + "', so keyboards type nothing");
        }
        const Owned<udev, udev_unref> devices(udev_new());
        input_.reset(libinput_udev_create_context(&access, this, devices.get()));
        if (!input_ || libinput_udev_assign_seat(input_.get(), "seat0") != 0) {
            throw std::runtime_error("libinput cannot reach udev");
        }
    }

    [[nodiscard]] int fd() const override { return libinput_get_fd(input_.get()); }

    std::vector<InputEvent> read() override {
        libinput_dispatch(input_.get());
        while (const Owned<libinput_event, libinput_event_destroy> event{
            libinput_get_event(input_.get())}) {
            const size_t first = events_.size();
            translate(event.get());
            const char* const output =
                libinput_device_get_output_name(libinput_event_get_device(event.get()));
            for (size_t index = first; output != nullptr && index < events_.size(); ++index) {
                events_[index].output = output;
            }
        }
        return std::exchange(events_, {});
    }

    std::vector<std::string> take_news() override { return std::exchange(news_, {}); }

private:
    // The kernel passes a grabbed device's events to no other handler: not to the console, and so
    // not to its switching or to SysRq. The grab ends with the descriptor, however we end.
    static int open_device(const char* path, int flags, void* context) {
        Seat& self = *static_cast<Seat*>(context);
        const int fd = open(path, flags | O_CLOEXEC);
        const bool failed = fd < 0 || (self.exclusive_ && ioctl(fd, EVIOCGRAB, 1) != 0);
        const int error = errno;
        if (failed) {
            self.news_.push_back(std::string(fd < 0 ? "cannot open " : "cannot lock ") + path +
                                 ": " + std::generic_category().message(error) +
                                 (error == EACCES ? "; add the user to the group input" : ""));
        }
        return fd < 0 ? -error : fd;
    }

    static void close_device(int fd, void* /*context*/) { close(fd); }

    void translate(libinput_event* event) {
        libinput_device* const device = libinput_event_get_device(event);
        const libinput_event_type type = libinput_event_get_type(event);
        switch (type) {
        case LIBINPUT_EVENT_DEVICE_ADDED:
            libinput_device_config_tap_set_enabled(device, LIBINPUT_CONFIG_TAP_ENABLED);
            news_.push_back(std::string("input from ") + libinput_device_get_name(device));
            break;
        case LIBINPUT_EVENT_DEVICE_REMOVED:
            news_.push_back(std::string(libinput_device_get_name(device)) + " has gone");
            break;
        case LIBINPUT_EVENT_KEYBOARD_KEY:
            translate_key(libinput_event_get_keyboard_event(event));
            break;
        case LIBINPUT_EVENT_POINTER_MOTION:
        case LIBINPUT_EVENT_POINTER_MOTION_ABSOLUTE:
        case LIBINPUT_EVENT_POINTER_BUTTON:
        case LIBINPUT_EVENT_POINTER_SCROLL_WHEEL:
            translate_mouse(type, libinput_event_get_pointer_event(event));
            break;
        case LIBINPUT_EVENT_TOUCH_DOWN:
        case LIBINPUT_EVENT_TOUCH_MOTION:
        case LIBINPUT_EVENT_TOUCH_UP:
        case LIBINPUT_EVENT_TOUCH_CANCEL:
            translate_touch(type, libinput_event_get_touch_event(event));
            break;
        default:
            break;
        }
    }

    void translate_key(libinput_event_keyboard* event) {
        constexpr xkb_keycode_t xkb_offset = 8;
        const uint32_t code = libinput_event_keyboard_get_key(event);
        const bool down =
            libinput_event_keyboard_get_key_state(event) == LIBINPUT_KEY_STATE_PRESSED;
        std::array<char, 16> text{};
        if (keys_) {
            xkb_state_key_get_utf8(keys_.get(), code + xkb_offset, text.data(), text.size());
            xkb_state_update_key(keys_.get(), code + xkb_offset, down ? XKB_KEY_DOWN : XKB_KEY_UP);
        }
        if (down) {
            const std::string typed = code == KEY_DELETE ? "" : text.data();
            events_.push_back({.type = Type::key,
                               .key = static_cast<int>(code),
                               .text = typed == "\r" ? "\n" : typed,
                               .time = Duration(libinput_event_keyboard_get_time_usec(event))});
        }
    }

    void translate_mouse(libinput_event_type type, libinput_event_pointer* event) {
        constexpr auto vertical = LIBINPUT_POINTER_AXIS_SCROLL_VERTICAL;
        const auto add = [&](Type what, double x, double y) {
            events_.push_back(
                {what, x, y, 0, "", Duration(libinput_event_pointer_get_time_usec(event))});
        };
        if (type == LIBINPUT_EVENT_POINTER_MOTION) {
            add(Type::move, libinput_event_pointer_get_dx(event),
                libinput_event_pointer_get_dy(event));
        } else if (type == LIBINPUT_EVENT_POINTER_MOTION_ABSOLUTE) {
            add(Type::point, libinput_event_pointer_get_absolute_x_transformed(event, 1),
                libinput_event_pointer_get_absolute_y_transformed(event, 1));
        } else if (type == LIBINPUT_EVENT_POINTER_SCROLL_WHEEL) {
            if (libinput_event_pointer_has_axis(event, vertical) != 0) {
                add(Type::wheel, 0,
                    libinput_event_pointer_get_scroll_value_v120(event, vertical) / 120);
            }
        } else if (libinput_event_pointer_get_button(event) == BTN_LEFT) {
            const bool down =
                libinput_event_pointer_get_button_state(event) == LIBINPUT_BUTTON_STATE_PRESSED;
            add(down ? Type::press : Type::release, 0, 0);
        }
    }

    // The newest finger is the one that counts, so a resting palm or a stuck contact blocks nobody.
    void translate_touch(libinput_event_type type, libinput_event_touch* event) {
        const Duration time(libinput_event_touch_get_time_usec(event));
        const int32_t slot = libinput_event_touch_get_seat_slot(event);
        if (type == LIBINPUT_EVENT_TOUCH_DOWN && std::exchange(finger_, slot)) {
            events_.push_back({.type = Type::cancel, .time = time});
        }
        if (slot != finger_) {
            return;
        }
        if (type == LIBINPUT_EVENT_TOUCH_UP || type == LIBINPUT_EVENT_TOUCH_CANCEL) {
            finger_.reset();
            events_.push_back(
                {.type = type == LIBINPUT_EVENT_TOUCH_UP ? Type::release : Type::cancel,
                 .time = time});
            return;
        }
        events_.push_back({.type = Type::touch,
                           .x = libinput_event_touch_get_x_transformed(event, 1),
                           .y = libinput_event_touch_get_y_transformed(event, 1),
                           .time = time});
        if (type == LIBINPUT_EVENT_TOUCH_DOWN) {
            events_.push_back({.type = Type::press, .time = time});
        }
    }

    bool exclusive_;
    Owned<xkb_state, xkb_state_unref> keys_;
    std::optional<int32_t> finger_;
    std::vector<InputEvent> events_;
    std::vector<std::string> news_;
    Owned<libinput, libinput_unref> input_;
};

std::unique_ptr<InputDevices> open_seat(const std::string& keymap, bool exclusive) {
    return std::make_unique<Seat>(keymap, exclusive);
}

int key_code(const std::string& name) {
    return libevdev_event_code_from_name(EV_KEY, name.c_str());
}

bool has_keymap(const std::string& layout) {
    return load_keymap(layout) != nullptr;
}

}  // namespace

VITRINE_EXPORT_MODULE(InputModule, open_seat, key_code, has_keymap);

}  // namespace vitrine::ui
