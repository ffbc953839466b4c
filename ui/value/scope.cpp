#include "ui/value/scope.h"

namespace vitrine::ui {

Scope Scope::with_item(Value item, std::string name, std::optional<LoopPosition> loop) const {
    Scope inner = *this;
    inner.innermost_ = std::make_shared<const Frame>(
        Frame{innermost_, std::move(item), true, std::move(name), loop});
    return inner;
}

Scope Scope::with_names(Value object) const {
    Scope inner = *this;
    inner.innermost_ = std::make_shared<const Frame>(Frame{innermost_, std::move(object)});
    return inner;
}

Scope Scope::without_sources() const {
    Scope closed = *this;
    closed.has_sources_ = false;
    return closed;
}

bool Scope::operator==(const Scope& other) const {
    const Frame* a = innermost();
    const Frame* b = other.innermost();
    while (a != b && a != nullptr && b != nullptr && a->is_item == b->is_item &&
           a->name == b->name && a->loop == b->loop && a->fields == b->fields) {
        a = a->outer.get();
        b = b->outer.get();
    }
    return a == b && has_sources_ == other.has_sources_;
}

}  // namespace vitrine::ui
