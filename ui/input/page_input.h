#pragma once

#include "ui/input/gestures.h"
#include "ui/model/input_module.h"
#include "ui/web/protocol/channel.h"

namespace vitrine::ui {

// Passes a visitor's input to the web pages on screen, and remembers which pages got some.
class PageInput {
public:
    // `under` is the topmost control at the pointer, or null. A press that begins on a page belongs
    // to that page until it ends.
    void follow(const InputEvent& event, const Pointer& pointer, bool is_mouse,
                const HitArea* under);

    // A page has the keys from a press on it until a press on an input. With no input on screen,
    // the topmost page has them. Returns false if no page does.
    [[nodiscard]] bool type(const KeyAction& key, std::span<const HitArea> controls);

    void forget_visitor();

private:
    void send(const std::weak_ptr<PageLoader>& page, const web::Packet& packet);

    std::optional<HitArea> pressed_;
    std::weak_ptr<PageLoader> focused_;
    std::vector<std::weak_ptr<PageLoader>> visited_;
};

}  // namespace vitrine::ui
