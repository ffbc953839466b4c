#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/module.h"
#include "base/time.h"

namespace vitrine::ui {

struct InputEvent {
    enum class Type {
        touch,  // a finger is at x, y: shares of the panel's width and height, as it is scanned
        point,  // likewise, for a mouse that gives absolute positions
        move,   // a mouse has moved by x, y, as the viewer sees it
        press,
        release,
        cancel,  // the press ends without effect
        wheel,   // by y notches, downward
        key,     // has gone down
    };

    Type type = Type::touch;
    double x = 0;
    double y = 0;
    int key = 0;         // the kernel's code
    std::string text;    // that the key types; "\n", "\t" and "\b" for Enter, Tab and Backspace
    Duration time{0};    // on the device's clock; only differences count
    std::string output;  // the connector that udev's WL_OUTPUT gives the device
};

// All input devices of the first seat, as they come and go.
class InputDevices {
public:
    virtual ~InputDevices() = default;

    // Call `read` at first, and whenever this is readable.
    [[nodiscard]] virtual int fd() const = 0;
    [[nodiscard]] virtual std::vector<InputEvent> read() = 0;

    // Lines for the log.
    [[nodiscard]] virtual std::vector<std::string> take_news() = 0;
};

// What the module "input" exports.
struct InputModule {
    static constexpr ModuleInterface interface { "input", 1 };

    // With `exclusive`, no other program and not the console gets the devices' events. Throws
    // std::runtime_error.
    std::unique_ptr<InputDevices> (*open)(const std::string& keymap, bool exclusive);

    // Of a name such as "KEY_F1"; negative if there is none.
    int (*key_code)(const std::string& name);

    bool (*has_keymap)(const std::string& layout);
};

}  // namespace vitrine::ui
