#include "ui/expr/eval_context.h"

#include "base/strings.h"
#include "ui/expr/source.h"

namespace vitrine::ui {
namespace {

// A warning may quote a value, but nothing that a visitor typed or scanned may reach the log.
// A very short entry is hidden only where it is all that is quoted.
void hide_entries(std::string& message, const SessionState& session) {
    for (const auto& [key, entry] : session.values) {
        if (entry.empty() || (key.find(':') != std::string::npos && key != session_key::scan)) {
            continue;
        }
        const std::string quoted = quote(entry);
        const bool is_short = entry.size() < 3;
        const std::string shown = is_short ? quoted : quoted.substr(1, quoted.size() - 2);
        const std::string_view hidden = is_short ? "'<input>'" : "<input>";
        for (size_t at = message.find(shown); at != std::string::npos;
             at = message.find(shown, at + hidden.size())) {
            message.replace(at, shown.size(), hidden);
        }
    }
}

}  // namespace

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
        add_note(std::move(warning));
    }
}

void EvalContext::note(Problem warning) {
    hide_entries(warning.message, *environment_.inputs.session);
    add_note(std::move(warning));
}

void EvalContext::add_note(Problem warning) {
    constexpr size_t most_notes = 100;
    dependencies_.add_problem(warning);
    if (notes_.size() < most_notes) {
        notes_.push_back(std::move(warning));
    }
}

}  // namespace vitrine::ui
