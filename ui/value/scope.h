#pragma once

#include "ui/value/value.h"

namespace vitrine::ui {

struct LoopPosition {
    size_t index = 1;  // counted from 1
    size_t count = 1;

    bool operator==(const LoopPosition&) const = default;
};

// The names that an expression sees besides the layout's sources: the fields of the rows that it is
// repeated for, and the parameters of the components that it is in. A scope is an immutable chain
// of shared frames, in which an inner name hides an outer one. It keeps its values alive.
class Scope {
public:
    struct Frame {
        std::shared_ptr<const Frame> outer;
        Value fields;          // bare names mean its fields, if it is an object
        bool is_item = false;  // it is an item of a list, which `row` means
        std::string name;      // the author's name for the item, if it has one
        std::optional<LoopPosition> loop;
    };

    [[nodiscard]] Scope with_item(Value item, std::string name = {},
                                  std::optional<LoopPosition> loop = std::nullopt) const;

    // Adds the members of an object as names, such as a component's parameters.
    [[nodiscard]] Scope with_names(Value object) const;

    // A scope in which the layout's sources cannot be named.
    [[nodiscard]] Scope without_sources() const;
    [[nodiscard]] bool has_sources() const { return has_sources_; }

    // Null for the empty scope.
    [[nodiscard]] const Frame* innermost() const { return innermost_.get(); }

    // Scopes are equal if they give the same names the same values.
    [[nodiscard]] bool operator==(const Scope& other) const;

private:
    std::shared_ptr<const Frame> innermost_;
    bool has_sources_ = true;
};

}  // namespace vitrine::ui
