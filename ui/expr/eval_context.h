#pragma once

#include "base/problem.h"
#include "ui/expr/dependencies.h"
#include "ui/expr/expression.h"

namespace vitrine::ui {

// All that an expression or a widget may know: the time, the data, the variables and the locale.
// Nothing reads a clock or an input in any other way, so the context can record what the result
// depends on.
class EvalContext {
public:
    EvalContext(Time time, const SceneEnvironment& environment, Scope scope = {})
        : now(time), environment_(environment), scope_(std::move(scope)), dependencies_(time) {}

    // Whoever uses the time must call `expect` with the time at which the result changes.
    const Time now;

    // The rows and parameters that bare names refer to.
    [[nodiscard]] const Scope& scope() const { return scope_; }

    [[nodiscard]] bool is_live() const { return environment_.inputs.live; }
    [[nodiscard]] const TimeZone& zone() const { return environment_.zone; }
    [[nodiscard]] const Locale& locale() const { return environment_.locale; }
    [[nodiscard]] bool may_move() const { return !environment_.reduced_motion; }
    [[nodiscard]] const std::vector<Source>& declared_sources() const;
    [[nodiscard]] const Variables& declared_variables() const;

    // Each of these records that the result depends on the input that it reads.
    [[nodiscard]] const SourceState& source(const std::string& id);
    [[nodiscard]] const std::string& read(const std::string& key);  // see SceneEnvironment::entry
    [[nodiscard]] bool is_set(const std::string& key) { return !read(key).empty(); }
    [[nodiscard]] Value variable(const std::string& name) { return value_of_variable(read(name)); }
    [[nodiscard]] const SessionState& session();
    [[nodiscard]] const RemoteOverrides& overrides();
    [[nodiscard]] bool time_is_valid();
    const TrackedAsset& asset(const AssetRequest& request);  // valid as long as the context is

    // Records when the result will change. Times that are not in the future are ignored.
    void expect(Time change) { dependencies_.add_change(change > now ? change : never); }
    void expect_every_frame() { expect(now + Duration(1)); }

    // The same, for a change that may bring new pictures or videos.
    void expect_content_change(Time change) {
        dependencies_.add_content_change(change > now ? change : never);
    }

    [[nodiscard]] const Dependencies& dependencies() const { return dependencies_; }
    [[nodiscard]] Time next_change() const { return dependencies_.next_change(); }

    // A context for a part of the work, with a record of its own. Hand it to `absorb` afterwards.
    [[nodiscard]] EvalContext nested(Scope scope) const {
        return {now, environment_, std::move(scope)};
    }
    void absorb(EvalContext& inner);

    // For a result that is kept: whether it must be computed again, and that it has been used.
    [[nodiscard]] bool is_stale(const Dependencies& kept) const {
        return kept.is_stale(now, environment_);
    }
    void depend_on(const Dependencies& kept) { dependencies_.add(kept); }

    // Keeps a cached result current. If its record `kept` is stale, this calls `compute` with a
    // nested context, and renews the record. Either way, this context then depends on the result.
    template <class Compute>
    void refresh(Dependencies& kept, const Scope& scope, const Compute& compute) {
        if (!is_stale(kept)) {
            depend_on(kept);
            return;
        }
        EvalContext inner = nested(scope);
        compute(inner);
        kept = inner.dependencies();
        absorb(inner);
    }

    [[nodiscard]] SelectionCache& selection_cache() const { return environment_.selection_cache; }

    // Collects warnings for the log, and for the list of current problems. Nothing that a visitor
    // entered may reach either, so during a visit this keeps only the warning's place.
    void note(Problem warning);
    [[nodiscard]] Problem without_input(Problem problem);

    // The same for a message that holds no value, except from `quote_value`. It is always kept.
    void note_in_full(Problem warning);
    [[nodiscard]] std::string quote_value(std::string_view text);

    [[nodiscard]] std::vector<Problem> take_notes() { return std::exchange(notes_, {}); }

private:
    [[nodiscard]] bool may_hold_input();

    const SceneEnvironment& environment_;
    Scope scope_;
    Dependencies dependencies_;
    std::vector<Problem> notes_;
};

}  // namespace vitrine::ui
