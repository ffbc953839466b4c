// Each key is a widget of its own, so that a press redraws one key.

#include <glib.h>

#include <numeric>

#include "base/owned.h"
#include "base/strings.h"
#include "ui/text/text_block.h"
#include "ui/widgets/box_style.h"

namespace vitrine::ui {
namespace {

using KeyRows = std::vector<std::string>;

const std::array<KeyRows, 4> keyboard_layouts{{
    {"1 2 3 4 5 6 7 8 9 0", "q w e r t y u i o p", "a s d f g h j k l '",
     "shift z x c v b n m erase", "@ - space . enter"},
    {"1 2 3 4 5 6 7 8 9 0 \u00df", "q w e r t z u i o p \u00fc", "a s d f g h j k l \u00f6 \u00e4",
     "shift y x c v b n m - erase", "@ space . enter"},
    {"1 2 3 4 5 6 7 8 9 0", "a z e r t y u i o p", "q s d f g h j k l m",
     "shift w x c v b n ' erase", "@ - \u00e9 space . enter"},
    {"1 2 3", "4 5 6", "7 8 9", "erase 0 enter"},
}};

struct KeyLook {
    BoxStyle face{.radius = {12}};
    Color accent = default_accent;
    Color accent_text = white;
    Template enter_text{"OK", {{.term = {.value = Value::of_text("OK")}}}};
    TextStyle style{
        .size = 40, .align = TextAlign::center, .valign = 0.5, .wrap = false, .shrink = true};
};

// The name of a special key, however it is spelled. Any other stays as it is.
std::string key_name(std::string_view typed) {
    std::string name = lowercase(typed);
    name = name == "backspace" ? "erase" : name;
    const bool special = name == "shift" || name == "erase" || name == "enter" || name == "space";
    return special ? name : std::string(typed);
}

KeyAction action_named(std::string_view name) {
    using Type = KeyAction::Type;
    static const std::map<std::string_view, KeyAction> named{{"shift", {Type::shift}},
                                                             {"erase", {Type::erase}},
                                                             {"enter", {Type::submit}},
                                                             {"space", {Type::text, " "}}};
    const auto found = named.find(name);
    return found != named.end() ? found->second : KeyAction{Type::text, std::string(name)};
}

// Symbols are drawn as lines, because a small image may have no font with them. Their units are
// half of `size`.
void draw_symbol(DrawRecorder& recorder, const Box& box, KeyAction::Type type,
                 const TextStyle& style) {
    using Lines = std::vector<std::vector<PointF>>;
    static const Lines shift{{{0, .8},
                              {-.4, .8},
                              {-.4, .1},
                              {-.85, .1},
                              {0, -.85},
                              {.85, .1},
                              {.4, .1},
                              {.4, .8},
                              {0, .8}}};
    static const Lines erase{
        {{0, .7}, {-.45, .7}, {-1.1, 0}, {-.45, -.7}, {1, -.7}, {1, .7}, {0, .7}},
        {{-.1, -.3}, {.5, .3}},
        {{-.1, .3}, {.5, -.3}}};
    const double unit = std::min({style.size, box.width * 0.8, box.height * 0.8}) / 2;
    for (std::vector<PointF> line : type == KeyAction::Type::shift ? shift : erase) {
        for (PointF& spot : line) {
            spot = {box.x + box.width / 2 + spot.x * unit, box.y + box.height / 2 + spot.y * unit};
        }
        recorder.line(line, style.color, unit / 7);
    }
}

class KeyWidget : public Widget {
public:
    KeyWidget(KeyAction key_action, std::shared_ptr<const KeyLook> look)
        : key_action_(std::move(key_action)), look_(std::move(look)) {}

    yaml::Keys keys() override { return {}; }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        using Type = KeyAction::Type;
        KeyAction key_action = key_action_;
        if (const Owned<char, g_free> capital(g_utf8_strup(key_action.text.c_str(), -1));
            g_utf8_strlen(capital.get(), -1) == 1 && context.is_set(session_key::shift)) {
            key_action.text = capital.get();
        }
        const std::string id = context.node_id();
        context.hit_areas.push_back({.id = id, .box = box, .key_action = key_action});

        BoxStyle face = look_->face;
        TextStyle style = look_->style;
        if (key_action.type == Type::submit ||
            (key_action.type == Type::shift && context.is_set(session_key::shift))) {
            face = {.background = look_->accent, .radius = face.radius};
            style.color = look_->accent_text;
        }
        face.draw(recorder, box, context.is_set(session_key::pressed(id)));
        if (key_action.type == Type::shift || key_action.type == Type::erase) {
            draw_symbol(recorder, box, key_action.type, style);
        } else {
            draw_text(
                recorder, box,
                key_action.type == Type::submit ? look_->enter_text.text(context) : key_action.text,
                style);
        }
    }

private:
    KeyAction key_action_;
    std::shared_ptr<const KeyLook> look_;
};

class KeyboardWidget : public Container {
public:
    yaml::Keys keys() override {
        const auto layout =
            yaml::choice<size_t>({{"qwerty", 0}, {"qwertz", 1}, {"azerty", 2}, {"keypad", 3}});
        return yaml::Keys{
                   key("layout", layout_, layout, "Which arrangement of keys to show"),
                   key("rows", rows_, yaml::list_of(yaml::text()),
                       "Rows of your own, in place of `layout`. Each lists its keys with spaces "
                       "between, such as `\"shift a b erase\"`. `space` and `enter` are names too"),
                   key("gap", gap_, yaml::number(0, 200), "The space between the keys"),
                   key("enter_text", look_.enter_text, text_template(),
                       "The label of the Enter key"),
                   key("accent", look_.accent, color(),
                       "The colour of the Enter key, and of Shift while it is on"),
                   key("accent_text", look_.accent_text, color(),
                       "The colour of the labels on those two keys"),
               } +
               box_style_keys(look_.face) + text_style_keys(look_.style);
    }

    void check(const yaml::Node& node, yaml::Report& /*report*/) override {
        if (rows_.size() > 12 ||
            std::any_of(rows_.begin(), rows_.end(), [](const std::string& row) {
                return trim(row).empty() || split(row, ' ').size() > 40;
            })) {
            throw BadInput(yaml::location_of(node, "rows"),
                           "expected at most 12 rows of 1 to 40 keys");
        }
        children.clear();
        widths_.clear();
        const auto look = std::make_shared<const KeyLook>(look_);
        for (const std::string& row : rows_.empty() ? keyboard_layouts.at(layout_) : rows_) {
            add_row(row, look);
        }
    }

    void arrange(const Box& box, LayoutContext& layout) const override {
        const double pitch = (box.height + gap_) / static_cast<double>(widths_.size());
        auto key = layout.children.begin();
        double top = box.y;
        for (const std::vector<double>& row : widths_) {
            const double units = std::accumulate(row.begin(), row.end(), 0.0);
            double left = box.x;
            for (const double width : row) {
                const double step = (box.width + gap_) * width / units;
                (*key++)->slot = {
                    {left, top, std::max(step - gap_, 0.0), std::max(pitch - gap_, 0.0)}};
                left += step;
            }
            top += pitch;
        }
    }

    [[nodiscard]] WidgetTraits traits() const override { return {.takes_input = true}; }

    // A touch between two keys must not reach what lies beneath.
    void draw(DrawRecorder& /*recorder*/, const Box& box, DrawContext& context) const override {
        context.hit_areas.push_back({.id = context.node_id(), .box = box});
    }

private:
    // On a keypad all keys are alike.
    void add_row(const std::string& row, const std::shared_ptr<const KeyLook>& look) {
        std::vector<std::string> names;
        for (const std::string_view typed : split(row, ' ')) {
            names.push_back(key_name(typed));
        }
        std::erase(names, "");
        const auto width_of = [&](std::string_view name) {
            static const std::map<std::string_view, double> wide{
                {"shift", 1.5}, {"erase", 1.5}, {"enter", 2}, {"space", 5}};
            return wide.contains(name) && names.size() > 3 ? wide.at(name) : 1;
        };
        widths_.emplace_back();
        for (const std::string_view name : names) {
            widths_.back().push_back(width_of(name));
            children.push_back(std::make_shared<Element>(
                Element{.widget = std::make_shared<KeyWidget>(action_named(name), look)}));
        }
    }

    size_t layout_ = 0;
    KeyRows rows_;
    double gap_ = 10;
    KeyLook look_;
    std::vector<std::vector<double>> widths_;  // of the keys of each row, in units
};

}  // namespace

extern const WidgetType keyboard_widget = widget_type<KeyboardWidget>(
    "keyboard",
    "An on-screen keyboard or keypad, which types into the `input` that has the focus.");

}  // namespace vitrine::ui
