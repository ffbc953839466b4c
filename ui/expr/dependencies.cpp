#include "ui/expr/dependencies.h"

#include <algorithm>

namespace vitrine::ui {

struct Dependencies::InputsRead {
    SourceSnapshot sources;
    Variables entries;
    std::optional<bool> time_is_valid;
    std::shared_ptr<const SessionState> session;
    std::shared_ptr<const RemoteOverrides> overrides;
    std::vector<std::pair<std::shared_ptr<const TrackedAsset>, uint64_t>> assets;  // with revisions
    std::vector<Problem> problems;
};

void Dependencies::add_content_change(Time change) {
    add_change(change);
    next_content_change_ = std::min(next_content_change_, change);
}

void Dependencies::add_source(const std::string& id, const SourceState& state) {
    unshared_inputs().sources.try_emplace(id, state);
}

void Dependencies::add_entry(const std::string& key, const std::string& value) {
    unshared_inputs().entries.try_emplace(key, value);
}

void Dependencies::add_clock(bool time_is_valid) {
    unshared_inputs().time_is_valid = time_is_valid;
}

void Dependencies::add_session(std::shared_ptr<const SessionState> session) {
    unshared_inputs().session = std::move(session);
}

void Dependencies::add_overrides(std::shared_ptr<const RemoteOverrides> overrides) {
    unshared_inputs().overrides = std::move(overrides);
}

void Dependencies::add_asset(std::shared_ptr<const TrackedAsset> asset) {
    const uint64_t revision = asset->revision;
    unshared_inputs().assets.emplace_back(std::move(asset), revision);
}

void Dependencies::add_problem(const Problem& problem) {
    constexpr size_t most_problems = 100;
    const auto is_same = [&](const Problem& other) {
        return other.message == problem.message && other.location.line == problem.location.line;
    };
    if (problems().size() < most_problems && std::ranges::none_of(problems(), is_same)) {
        unshared_inputs().problems.push_back(problem);
    }
}

void Dependencies::add_problems(const Dependencies& other) {
    for (const Problem& problem : other.problems()) {
        add_problem(problem);
    }
}

std::span<const Problem> Dependencies::problems() const {
    return inputs_ ? inputs_->problems : std::span<const Problem>();
}

void Dependencies::add(const Dependencies& other) {
    since_ = std::max(since_, other.since_);
    add_change(other.next_change_);
    add_content_change(other.next_content_change_);
    add_inputs(other);
}

void Dependencies::add_inputs(const Dependencies& other) {
    if (!inputs_) {
        inputs_ = other.inputs_;
    } else if (other.inputs_ && other.inputs_ != inputs_) {
        const InputsRead& theirs = *other.inputs_;
        InputsRead& ours = unshared_inputs();
        ours.sources.insert(theirs.sources.begin(), theirs.sources.end());
        ours.entries.insert(theirs.entries.begin(), theirs.entries.end());
        ours.time_is_valid = ours.time_is_valid ? ours.time_is_valid : theirs.time_is_valid;
        ours.session = ours.session ? ours.session : theirs.session;
        ours.overrides = ours.overrides ? ours.overrides : theirs.overrides;
        ours.assets.insert(ours.assets.end(), theirs.assets.begin(), theirs.assets.end());
        add_problems(other);
    }
}

bool Dependencies::inputs_differ(const SceneEnvironment& environment) const {
    const SceneInputs& now = environment.inputs;
    const InputsRead& then = *inputs_;
    const auto source_differs = [&](const auto& read) {
        return environment.source_state(read.first) != read.second;
    };
    const auto entry_differs = [&](const auto& read) {
        return environment.entry(read.first) != read.second;
    };
    const auto asset_differs = [](const auto& read) { return read.first->revision != read.second; };
    return (then.time_is_valid && then.time_is_valid != now.time_is_valid) ||
           (then.session && then.session != now.session) ||
           (then.overrides && then.overrides != now.overrides) ||
           std::any_of(then.sources.begin(), then.sources.end(), source_differs) ||
           std::any_of(then.entries.begin(), then.entries.end(), entry_differs) ||
           std::any_of(then.assets.begin(), then.assets.end(), asset_differs);
}

Dependencies::InputsRead& Dependencies::unshared_inputs() {
    if (inputs_.use_count() != 1) {
        inputs_ = std::make_shared<InputsRead>(inputs_ ? *inputs_ : InputsRead());
    }
    return *inputs_;
}

}  // namespace vitrine::ui
