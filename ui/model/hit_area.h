#pragma once

#include "ui/model/action.h"

namespace vitrine::ui {

class PageLoader;

// What an input lets a visitor type.
struct TextField {
    std::string variable;
    int max_length = 100;
    bool digits_only = false;
    Actions on_submit;
};

struct Scrolling {
    std::string list;
    double offset = 0;  // in the layer's pixels
    double range = 0;
};

// What a key does, on the screen or off it.
struct KeyAction {
    enum class Type { none, text, erase, submit, next_field, shift };

    Type type = Type::none;
    std::string text;
};

// A place that takes touches. A widget declares it as it draws, so that it is where the picture is.
// Its pointers hold until the scene next changes. One that does nothing still covers those beneath.
struct HitArea {
    std::string id;
    Box box;  // in the layer's pixels; from a scene, in the upright screen's

    const Actions* actions = nullptr;
    Scope row;            // The templates of the actions are evaluated in it.
    std::string toggles;  // This variable is toggled before the actions run.
    const TextField* field = nullptr;
    KeyAction key_action;
    std::optional<Scrolling> scrolling;
    std::weak_ptr<PageLoader> page;  // a web page that takes the input itself

    bool is_backdrop = false;  // it is only a layer's background
    Transform to_screen;       // from the layer's pixels
};

}  // namespace vitrine::ui
