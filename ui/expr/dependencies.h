#pragma once

#include <span>

#include "ui/expr/scene_environment.h"

namespace vitrine::ui {

// Records what a result was computed from: the span of time in which it holds, and each input that
// was read, with the value that it had. Copying a record allocates nothing.
class Dependencies {
public:
    // The record of a result that has not been computed yet. It is always stale.
    Dependencies() = default;

    // The record of a result that is being computed for the time `now`.
    explicit Dependencies(Time now) : since_(now) {}

    // Whether the result must be computed again. Time may also have gone back.
    [[nodiscard]] bool is_stale(Time now, const SceneEnvironment& environment) const {
        return is_due(now) || (inputs_ && inputs_differ(environment));
    }

    // The part of that test that concerns time alone.
    [[nodiscard]] bool is_due(Time now) const { return now < since_ || now >= next_change_; }

    [[nodiscard]] Time next_change() const { return next_change_; }

    // The next change that may bring new pictures or videos, which are worth preparing.
    [[nodiscard]] Time next_content_change() const { return next_content_change_; }

    void add_change(Time change) { next_change_ = std::min(next_change_, change); }
    void add_content_change(Time change);
    void add_source(const std::string& id, const SourceState& state);
    void add_entry(const std::string& key, const std::string& value);
    void add_clock(bool time_is_valid);
    void add_session(std::shared_ptr<const SessionState> session);
    void add_overrides(std::shared_ptr<const RemoteOverrides> overrides);

    // The record holds the asset, which keeps it current.
    void add_asset(std::shared_ptr<const TrackedAsset> asset);

    // What was wrong with the result. A problem is current for as long as its record is in use.
    void add_problem(const Problem& problem);
    void add_problems(const Dependencies& other);
    [[nodiscard]] std::span<const Problem> problems() const;

    // Makes this result depend on all that another one does.
    void add(const Dependencies& other);
    void add_inputs(const Dependencies& other);  // but not on its times

private:
    struct InputsRead;

    [[nodiscard]] bool inputs_differ(const SceneEnvironment& environment) const;
    [[nodiscard]] InputsRead& unshared_inputs();

    Time since_ = never;
    Time next_change_ = never;
    Time next_content_change_ = never;
    std::shared_ptr<InputsRead> inputs_;  // shared between copies until one of them changes it
};

}  // namespace vitrine::ui
