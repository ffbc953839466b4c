#include "ui/input/input_router.h"

#include <glib.h>

#include <algorithm>

#include "base/unicode.h"

namespace vitrine::ui {
namespace {

Stroke stroke_of(const std::string& typed) {
    using Type = Stroke::Type;
    static const std::map<std::string, Type> special{
        {"", Type::none}, {"\b", Type::erase}, {"\n", Type::submit}, {"\t", Type::next_field}};
    const auto found = special.find(typed);
    return {found != special.end() ? found->second : Type::text, typed};
}

std::string with_typed(const std::string& text, const std::string& typed, const TextField& field) {
    const bool allowed = field.digits_only
                             ? typed.find_first_not_of("0123456789") == std::string::npos
                             : static_cast<unsigned char>(typed.front()) >= ' ';
    return allowed && count_characters(text + typed) <= field.max_length ? text + typed : text;
}

std::string without_last_character(const std::string& text) {
    const char* const last = g_utf8_find_prev_char(text.data(), text.data() + text.size());
    return last != nullptr ? std::string(text.data(), last) : "";
}

}  // namespace

void Kiosk::set_layout(std::shared_ptr<const Layout> layout) {
    layout_ = std::move(layout);
    setup_ = layout_->kiosk.value_or(KioskSetup());
    performer_.set_layout(layout_);
    scroller_.stop();
}

void Kiosk::handle(const InputEvent& event, Time now, const World& world, const Look& look) {
    last_input_ = now;
    const Surface surface = look(visit());
    if (event.type == InputEvent::Type::key) {
        press_key(event, surface, now, world);
    } else if (surface.viewport.screen.area() > 0) {
        move_pointer(event, surface.viewport);
        follow_pointer(event, surface, now, world);
    }
    refocus(look);
}

void Kiosk::refocus(const Look& look) {
    if (last_input_) {
        settle_focus(look(visit()));
    }
}

// A clock that was set back must not keep a visitor's name on screen.
Time Kiosk::step(Time now) {
    if (last_input_ && (now >= *last_input_ + setup_.idle || now < *last_input_ - setup_.idle)) {
        last_input_.reset();
        scroller_.stop();
        scanner_ = {};
        performer_.go_home(now);
        performer_.visit = {.page = performer_.visit.page};
    }
    return std::min(scroller_.coast(now, performer_.visit),
                    last_input_ ? *last_input_ + setup_.idle : never);
}

std::shared_ptr<const Visit> Kiosk::visit() {
    if (!published_ || *published_ != performer_.visit) {
        published_ = std::make_shared<const Visit>(performer_.visit);
    }
    return published_;
}

// A touch screen is fixed to its panel, so it reports in the orientation in which that is scanned.
void Kiosk::move_pointer(const InputEvent& event, const Viewport& viewport) {
    using Type = InputEvent::Type;
    const Extent screen = viewport.screen;
    if (event.type == Type::touch || event.type == Type::point) {
        const Extent panel = rotate(screen, viewport.rotation);
        const Box upright = rotate(Box{event.x * panel.width, event.y * panel.height}, panel,
                                   inverse(viewport.rotation));
        pointer_ = {upright.x, upright.y, pointer_.down};
        performer_.visit.mouse.reset();
    } else if (event.type == Type::move) {
        const bool placed = pointer_.x >= 0;
        pointer_.x = (placed ? pointer_.x : screen.width / 2.0) + event.x;
        pointer_.y = (placed ? pointer_.y : screen.height / 2.0) + event.y;
    } else {
        pointer_.down = event.type == Type::wheel ? pointer_.down : event.type == Type::press;
        return;
    }
    pointer_.x = std::clamp(pointer_.x, 0.0, screen.width - 1.0);
    pointer_.y = std::clamp(pointer_.y, 0.0, screen.height - 1.0);
    if (event.type != Type::touch) {
        performer_.visit.mouse = {pointer_.x, pointer_.y};
    }
}

void Kiosk::follow_pointer(const InputEvent& event, const Surface& surface, Time now,
                           const World& world) {
    using Type = InputEvent::Type;
    const Gesture gesture = gestures_.follow(pointer_, surface.controls, surface.viewport.screen);
    const Control* const under = gesture.under;
    if (event.type == Type::press) {
        tap_counts_ = !scroller_.stop() || under == nullptr || !under->scrolling;
        if (under == nullptr || under->is_backdrop) {
            performer_.perform(setup_.on_touch, {}, now, world);
        }
    } else if (event.type == Type::release) {
        scroller_.let_go(event.time, now);
    } else if (event.type == Type::wheel && under != nullptr && under->scrolling) {
        constexpr double notch = 60;
        scroller_.drag(*under->scrolling, -event.y * notch, event.time, performer_.visit);
    }
    if (gesture.dragged != nullptr) {
        scroller_.drag(*gesture.dragged->scrolling, gesture.drag / gesture.dragged->scale,
                       event.time, performer_.visit);
    }

    const bool shows = gesture.pressed != nullptr && tap_counts_;
    mark(pressed_, shows ? visit_key::pressed(gesture.pressed->id) : "");
    if (gesture.tapped != nullptr && tap_counts_ && event.type != Type::cancel) {
        tap(*gesture.tapped, surface, now, world);
    }
}

void Kiosk::tap(const Control& control, const Surface& surface, Time now, const World& world) {
    if (control.field != nullptr) {
        mark(focused_, visit_key::focus(control.field->variable));
    }
    if (!control.toggles.empty()) {
        const bool was_on = is_true(value_of_variable(performer_.value_of(control.toggles, world)));
        performer_.visit.values[control.toggles] = was_on ? "false" : "true";
    }
    strike(control.stroke, surface, now, world);
    if (control.actions != nullptr) {
        performer_.perform(*control.actions, control.row, now, world);
    }
}

void Kiosk::press_key(const InputEvent& event, const Surface& surface, Time now,
                      const World& world) {
    const std::optional<Scanner::Scan> scan = scanner_.follow(event, performer_.visit.values);
    if (scan && !setup_.on_scan.empty()) {
        const Table table{{"code"}, {{Value::of_text(scan->code)}}};
        performer_.visit.values = scan->before;
        performer_.perform(setup_.on_scan, {&table, table.rows.data()}, now, world);
        return;
    }
    const auto bound = std::find_if(setup_.keys.begin(), setup_.keys.end(),
                                    [&](const KeyBinding& one) { return one.code == event.key; });
    if (bound != setup_.keys.end()) {
        performer_.perform(bound->actions, {}, now, world);
    } else {
        strike(stroke_of(event.text), surface, now, world);
    }
}

void Kiosk::strike(const Stroke& stroke, const Surface& surface, Time now, const World& world) {
    using Type = Stroke::Type;
    Variables& values = performer_.visit.values;
    if (stroke.type == Type::shift && values.erase(visit_key::shift) == 0) {
        values[visit_key::shift] = "true";
    }
    const TextField* const field = settle_focus(surface);
    if (field == nullptr) {
        return;
    }
    const std::string text = performer_.value_of(field->variable, world);
    if (stroke.type == Type::text) {
        values[field->variable] = with_typed(text, stroke.text, *field);
        values.erase(visit_key::shift);
    } else if (stroke.type == Type::erase) {
        values[field->variable] = without_last_character(text);
    } else if (stroke.type == Type::submit && !field->on_submit.empty()) {
        performer_.perform(field->on_submit, {}, now, world);
    } else if (stroke.type == Type::submit || stroke.type == Type::next_field) {
        settle_focus(surface, 1);
    }
}

const TextField* Kiosk::settle_focus(const Surface& surface, size_t step) {
    std::vector<const TextField*> fields;
    size_t focus = 0;
    for (auto control = surface.controls.rbegin(); control != surface.controls.rend(); ++control) {
        if (control->field != nullptr) {
            focus = visit_key::focus(control->field->variable) == focused_ ? fields.size() : focus;
            fields.push_back(control->field);
        }
    }
    const TextField* const field =
        fields.empty() ? nullptr : fields[(focus + step) % fields.size()];
    mark(focused_, field != nullptr ? visit_key::focus(field->variable) : "");
    return field;
}

// Moves a flag that one key of the visit has at most.
void Kiosk::mark(std::string& marked, std::string key) {
    performer_.visit.values.erase(marked);
    marked = std::move(key);
    if (!marked.empty()) {
        performer_.visit.values[marked] = "true";
    }
}

}  // namespace vitrine::ui
