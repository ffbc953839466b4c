#pragma once

#include "ui/model/repetition.h"

namespace vitrine::ui {

// An Element, a Layer or a Page with the current values of its bound keys. One that has no bound
// keys is never copied.
template <class Description>
class Bound {
public:
    explicit Bound(const Description& written) : written_(&written) {}

    [[nodiscard]] const Description& written() const { return *written_; }
    [[nodiscard]] const Description& current() const { return copy_ ? *copy_ : *written_; }
    [[nodiscard]] const Bindings::Values& values() const { return values_; }
    [[nodiscard]] Time next_change() const { return dependencies_.next_change(); }

    // Call this when the scope has changed.
    void invalidate() { dependencies_ = {}; }

    // Returns whether `current` has changed.
    bool refresh(const Scope& scope, const RowName& row, EvalContext& context) {
        if (written_->bindings.empty()) {
            return false;
        }
        bool changed = false;
        context.refresh(dependencies_, scope, [&](EvalContext& inner) {
            Bindings::Values values = written_->bindings.evaluate(inner);
            changed = !copy_ || values != values_ || inner.is_stale(copy_dependencies_);
            values_ = std::move(values);
            if (changed) {
                copy_dependencies_ = make_copy(row, inner);
            }
            inner.depend_on(copy_dependencies_);
        });
        return changed;
    }

private:
    [[nodiscard]] Dependencies make_copy(const RowName& row, EvalContext& context) {
        yaml::Report report;
        copy_ = std::make_unique<const Description>(bound_copy(*written_, values_, report));
        EvalContext copying = context.nested({});
        follow_files(report, copying);
        note_bad_values(report, row, copying);
        for (Problem& note : copying.take_notes()) {
            context.note_in_full(std::move(note));
        }
        Dependencies timeless(Time::min());
        timeless.add_inputs(copying.dependencies());
        return timeless;
    }

    const Description* written_;
    std::unique_ptr<const Description> copy_;
    Bindings::Values values_;
    Dependencies dependencies_;
    Dependencies copy_dependencies_;  // the files that the values name, and what is wrong with them
};

}  // namespace vitrine::ui
