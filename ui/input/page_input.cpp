#include "ui/input/page_input.h"

#include <algorithm>

#include "ui/web/page_loader.h"

namespace vitrine::ui {
namespace {

using PacketType = web::Packet::Type;

Point point_in_page(const Pointer& pointer, const HitArea& area) {
    const Transform& to_screen = area.to_screen;
    return {static_cast<int>((pointer.x - to_screen.offset_x) / to_screen.scale_x),
            static_cast<int>((pointer.y - to_screen.offset_y) / to_screen.scale_y)};
}

std::string text_of(const KeyAction& key) {
    switch (key.type) {
    case KeyAction::Type::text:
        return key.text;
    case KeyAction::Type::erase:
        return "\b";
    case KeyAction::Type::submit:
        return "\n";
    case KeyAction::Type::next_field:
        return "\t";
    default:
        return "";
    }
}

}  // namespace

void PageInput::follow(const InputEvent& event, const Pointer& pointer, bool is_mouse,
                       const HitArea* under) {
    using Type = InputEvent::Type;
    const bool is_over_page = under != nullptr && !under->page.expired();
    if (event.type == Type::press && is_over_page) {
        pressed_ = *under;
        focused_ = under->page;
    } else if (event.type == Type::press && under != nullptr && under->field != nullptr) {
        focused_.reset();
    }
    if (!pressed_ && !(is_mouse && is_over_page)) {
        return;
    }

    const HitArea& area = pressed_ ? *pressed_ : *under;
    const Point at = point_in_page(pointer, area);
    const PacketType move = is_mouse ? PacketType::mouse_move : PacketType::touch_move;
    const PacketType up = is_mouse ? PacketType::mouse_up : PacketType::touch_up;
    if (event.type == Type::press) {
        send(area.page, {is_mouse ? PacketType::mouse_down : PacketType::touch_down, at});
    } else if (event.type == Type::wheel) {
        constexpr double notch = 60;
        send(area.page, {PacketType::wheel, at, static_cast<int>(event.y * notch)});
    } else if (event.type != Type::release && event.type != Type::cancel) {
        send(area.page, {move, at});
    } else if (pressed_) {
        // WebKit cannot be told that a touch was cancelled, but one that slides away is no tap.
        const Point end = event.type == Type::cancel ? Point{-100, at.y} : at;
        if (end != at) {
            send(area.page, {move, end});
        }
        send(area.page, {up, end});
        pressed_.reset();
    }
}

bool PageInput::type(const KeyAction& key, std::span<const HitArea> controls) {
    const std::shared_ptr<PageLoader> focused = focused_.lock();
    auto target = std::ranges::find_if(
        controls, [&](const HitArea& area) { return focused && area.page.lock() == focused; });
    if (target == controls.end() && std::ranges::none_of(controls, &HitArea::field)) {
        target = std::ranges::find_if(controls,
                                      [](const HitArea& area) { return !area.page.expired(); });
    }
    if (target == controls.end()) {
        return false;
    }
    if (std::string text = text_of(key); !text.empty()) {
        send(target->page, {.type = PacketType::key, .text = std::move(text)});
    }
    return true;
}

void PageInput::forget_visitor() {
    for (const std::weak_ptr<PageLoader>& page : std::exchange(visited_, {})) {
        if (const std::shared_ptr<PageLoader> loader = page.lock()) {
            loader->forget_visitor();
        }
    }
    pressed_.reset();
    focused_.reset();
}

void PageInput::send(const std::weak_ptr<PageLoader>& page, const web::Packet& packet) {
    if (const std::shared_ptr<PageLoader> loader = page.lock()) {
        loader->send(packet);
        std::erase_if(visited_,
                      [&](const auto& other) { return other.expired() || other.lock() == loader; });
        visited_.push_back(page);
    }
}

}  // namespace vitrine::ui
