#include "ui/expr/eval_context.h"

#include <algorithm>

#include "base/strings.h"
#include "ui/expr/source.h"

namespace vitrine::ui {

const std::vector<Source>& EvalContext::declared_sources() const {
    static const std::vector<Source> none;
    return environment_.sources != nullptr ? *environment_.sources : none;
}

const Variables& EvalContext::declared_variables() const {
    static const Variables none;
    return environment_.variables != nullptr ? *environment_.variables : none;
}

const SourceState& EvalContext::source(const std::string& id) {
    const SourceState& state = environment_.source_state(id);
    dependencies_.add_source(id, state);
    return state;
}

const std::string& EvalContext::read(const std::string& key) {
    const std::string& value = environment_.entry(key);
    dependencies_.add_entry(key, value);
    return value;
}

const SessionState& EvalContext::session() {
    dependencies_.add_session(environment_.inputs.session);
    return *environment_.inputs.session;
}

const RemoteOverrides& EvalContext::overrides() {
    dependencies_.add_overrides(environment_.inputs.overrides);
    return *environment_.inputs.overrides;
}

// Nothing announces that a clock has become right, so until then this asks to look again.
bool EvalContext::time_is_valid() {
    const bool valid = environment_.inputs.time_is_valid;
    dependencies_.add_clock(valid);
    expect(valid ? never : now + std::chrono::seconds(10));
    return valid;
}

const TrackedAsset& EvalContext::asset(const AssetRequest& request) {
    static const TrackedAsset untracked;
    if (!environment_.inputs.assets) {
        return untracked;
    }
    const std::shared_ptr<const TrackedAsset> tracked = environment_.inputs.assets->track(request);
    dependencies_.add_asset(tracked);
    return *tracked;
}

void EvalContext::absorb(EvalContext& inner) {
    depend_on(inner.dependencies());
    for (Problem& warning : inner.take_notes()) {
        note_in_full(std::move(warning));
    }
}

// Input can be changed by filters, and can travel through rows, parameters and bound keys, so no
// search of a message would find it all. While there is any, every value counts as input. Reading
// the entry makes the result stale when the visitor leaves, and a lasting fault is then told in
// full.
bool EvalContext::may_hold_input() {
    if (environment_.acts_for_visitor) {
        return true;
    }
    const Variables& entries = environment_.inputs.session->values;
    const auto input = std::ranges::find_if(entries, [&](const auto& entry) {
        const auto& [key, text] = entry;
        const auto declared = declared_variables().find(key);
        const bool is_default = declared != declared_variables().end() && declared->second == text;
        return !text.empty() && !is_default &&
               (key == session_key::scan || key.find(':') == std::string::npos);
    });
    return input != entries.end() && is_set(input->first);
}

std::string EvalContext::quote_value(std::string_view text) {
    return quote(may_hold_input() ? "<hidden>" : text);
}

Problem EvalContext::without_input(Problem problem) {
    if (may_hold_input()) {
        problem.message =
            "warning: something failed here; the cause is hidden during a visit, "
            "because it could quote what the visitor entered";
    }
    return problem;
}

void EvalContext::note(Problem warning) {
    note_in_full(without_input(std::move(warning)));
}

void EvalContext::note_in_full(Problem warning) {
    constexpr size_t most_notes = 100;
    dependencies_.add_problem(warning);
    if (notes_.size() < most_notes) {
        notes_.push_back(std::move(warning));
    }
}

}  // namespace vitrine::ui
