#include "ui/input/input_router.h"

#include <glib.h>

#include <algorithm>

#include "base/unicode.h"

namespace vitrine::ui {
namespace {

KeyAction key_action_of(const std::string& typed) {
    using Type = KeyAction::Type;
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

void InputRouter::set_layout(std::shared_ptr<const Layout> layout) {
    layout_ = std::move(layout);
    setup_ = layout_->kiosk.value_or(KioskSetup());
    action_runner_.set_layout(layout_);
    scroller_.stop();
}

void InputRouter::handle(const InputEvent& event, Time now, const SceneInputs& inputs,
                         const GetHitMap& get_hit_map) {
    last_input_ = now;
    const HitMap hit_map = get_hit_map(session());
    if (event.type == InputEvent::Type::key) {
        press_key(event, hit_map, now, inputs);
    } else if (hit_map.viewport.screen.area() > 0) {
        move_pointer(event, hit_map.viewport, hit_map.offset);
        follow_pointer(event, hit_map, now, inputs);
    }
    refocus(get_hit_map);
}

void InputRouter::refocus(const GetHitMap& get_hit_map) {
    if (last_input_) {
        settle_focus(get_hit_map(session()));
    }
}

// A clock that was set back must not keep a visitor's name on screen.
Time InputRouter::step(Time now) {
    if (last_input_ && (now >= *last_input_ + setup_.idle || now < *last_input_ - setup_.idle)) {
        last_input_.reset();
        scroller_.stop();
        barcode_detector_ = {};
        action_runner_.go_home(now);
        action_runner_.session = {.page = action_runner_.session.page};
    }
    if (action_runner_.take_end_of_visit()) {
        page_input_.forget_visitor();
    }
    return std::min(scroller_.coast(now, action_runner_.session),
                    last_input_ ? *last_input_ + setup_.idle : never);
}

std::shared_ptr<const SessionState> InputRouter::session() {
    if (!published_ || *published_ != action_runner_.session) {
        published_ = std::make_shared<const SessionState>(action_runner_.session);
    }
    return published_;
}

// A touch screen is fixed to its panel, so it reports in the orientation in which that is scanned.
void InputRouter::move_pointer(const InputEvent& event, const Viewport& viewport, Point offset) {
    using Type = InputEvent::Type;
    const Extent screen = viewport.screen;
    if (event.type == Type::touch || event.type == Type::point) {
        const Extent panel = rotate(screen, viewport.rotation);
        const Box upright = rotate(Box{event.x * panel.width, event.y * panel.height}, panel,
                                   inverse(viewport.rotation));
        pointer_ = {upright.x - offset.x, upright.y - offset.y, pointer_.down};
        action_runner_.session.mouse.reset();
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
        action_runner_.session.mouse = {pointer_.x, pointer_.y};
    }
}

void InputRouter::follow_pointer(const InputEvent& event, const HitMap& hit_map, Time now,
                                 const SceneInputs& inputs) {
    using Type = InputEvent::Type;
    const Gesture gesture = gestures_.follow(pointer_, hit_map.controls, hit_map.viewport.screen);
    const HitArea* const under = gesture.under;
    page_input_.follow(event, pointer_, action_runner_.session.mouse.has_value(), under);
    if (event.type == Type::press) {
        tap_counts_ = !scroller_.stop() || under == nullptr || !under->scrolling;
        if (under == nullptr || under->is_backdrop) {
            action_runner_.run(setup_.on_touch, {}, now, inputs);
        }
    } else if (event.type == Type::release) {
        scroller_.let_go(event.time, now);
    } else if (event.type == Type::wheel && under != nullptr && under->scrolling) {
        constexpr double notch = 60;
        scroller_.drag(*under->scrolling, -event.y * notch, event.time, action_runner_.session);
    }
    if (gesture.dragged != nullptr) {
        scroller_.drag(*gesture.dragged->scrolling,
                       gesture.drag / gesture.dragged->to_screen.scale_y, event.time,
                       action_runner_.session);
    }

    const bool shows = gesture.pressed != nullptr && tap_counts_;
    mark(pressed_, shows ? session_key::pressed(gesture.pressed->id) : "");
    if (gesture.tapped != nullptr && tap_counts_ && event.type != Type::cancel) {
        tap(*gesture.tapped, hit_map, now, inputs);
    }
}

void InputRouter::tap(const HitArea& control, const HitMap& hit_map, Time now,
                      const SceneInputs& inputs) {
    if (control.field != nullptr) {
        mark(focused_, session_key::focus(control.field->variable));
    }
    if (!control.toggles.empty()) {
        const bool was_on =
            is_true(value_of_variable(action_runner_.value_of(control.toggles, inputs)));
        action_runner_.session.values[control.toggles] = was_on ? "false" : "true";
    }
    apply_key(control.key_action, hit_map, now, inputs);
    if (control.actions != nullptr) {
        action_runner_.run(*control.actions, control.row, now, inputs);
    }
}

void InputRouter::press_key(const InputEvent& event, const HitMap& hit_map, Time now,
                            const SceneInputs& inputs) {
    const std::optional<BarcodeDetector::Scan> scan =
        barcode_detector_.follow(event, action_runner_.session.values);
    if (scan && !setup_.on_scan.empty()) {
        const Value fields = Value::of_object({{"code", Value::of_text(scan->code)}});
        action_runner_.session.values = scan->before;
        action_runner_.session.values[session_key::scan] = scan->code;
        action_runner_.run(setup_.on_scan, Scope().with_item(fields), now, inputs);
        action_runner_.session.values.erase(session_key::scan);
        return;
    }
    const auto bound = std::find_if(setup_.keys.begin(), setup_.keys.end(),
                                    [&](const KeyBinding& one) { return one.code == event.key; });
    if (bound != setup_.keys.end()) {
        action_runner_.run(bound->actions, {}, now, inputs);
    } else {
        apply_key(key_action_of(event.text), hit_map, now, inputs);
    }
}

void InputRouter::apply_key(const KeyAction& key_action, const HitMap& hit_map, Time now,
                            const SceneInputs& inputs) {
    using Type = KeyAction::Type;
    Variables& values = action_runner_.session.values;
    if (key_action.type == Type::shift && values.erase(session_key::shift) == 0) {
        values[session_key::shift] = "true";
    }
    if (page_input_.type(key_action, hit_map.controls)) {
        if (key_action.type == Type::text) {
            values.erase(session_key::shift);
        }
        return;
    }
    const TextField* const field = settle_focus(hit_map);
    if (field == nullptr) {
        return;
    }
    const std::string text = action_runner_.value_of(field->variable, inputs);
    if (key_action.type == Type::text) {
        values[field->variable] = with_typed(text, key_action.text, *field);
        values.erase(session_key::shift);
    } else if (key_action.type == Type::erase) {
        values[field->variable] = without_last_character(text);
    } else if (key_action.type == Type::submit && !field->on_submit.empty()) {
        const auto input = std::find_if(hit_map.controls.begin(), hit_map.controls.end(),
                                        [&](const HitArea& area) { return area.field == field; });
        action_runner_.run(field->on_submit, input->row, now, inputs);
    } else if (key_action.type == Type::submit || key_action.type == Type::next_field) {
        settle_focus(hit_map, 1);
    }
}

const TextField* InputRouter::settle_focus(const HitMap& hit_map, size_t step) {
    std::vector<const TextField*> fields;
    size_t focus = 0;
    for (auto control = hit_map.controls.rbegin(); control != hit_map.controls.rend(); ++control) {
        if (control->field != nullptr) {
            focus =
                session_key::focus(control->field->variable) == focused_ ? fields.size() : focus;
            fields.push_back(control->field);
        }
    }
    const TextField* const field =
        fields.empty() ? nullptr : fields[(focus + step) % fields.size()];
    mark(focused_, field != nullptr ? session_key::focus(field->variable) : "");
    return field;
}

// Moves a flag that one key of the visit has at most.
void InputRouter::mark(std::string& marked, std::string key) {
    action_runner_.session.values.erase(marked);
    marked = std::move(key);
    if (!marked.empty()) {
        action_runner_.session.values[marked] = "true";
    }
}

}  // namespace vitrine::ui
