#pragma once

#include <memory>
#include <string>
#include <typeinfo>

namespace vitrine::ui {

// What belongs to one instance of a widget: to one screen, and to one row of a `for_each`.
class NodeState {
public:
    explicit NodeState(std::string id = "") : id_(std::move(id)) {}

    // The path to the instance, such as "menu/2.14/0". It stays the same from frame to frame.
    [[nodiscard]] const std::string& id() const { return id_; }

    // What the widget keeps between drawings, such as a decoder. It is made on first use, and is
    // dropped when the instance gets other keys or another row.
    template <class T>
    [[nodiscard]] T& get() {
        if (type_ == nullptr || *type_ != typeid(T)) {
            value_ = std::make_shared<T>();
            type_ = &typeid(T);
        }
        return *static_cast<T*>(value_.get());
    }

    void reset() {
        value_.reset();
        type_ = nullptr;
    }

private:
    std::string id_;
    std::shared_ptr<void> value_;
    const std::type_info* type_ = nullptr;
};

}  // namespace vitrine::ui
