#pragma once

#include <set>

#include "base/problem.h"
#include "ui/model/hit_area.h"
#include "ui/time/locale.h"
#include "ui/value/remote_overrides.h"
#include "ui/value/session_state.h"
#include "ui/value/table.h"

namespace vitrine::ui {

class ImageCache;
class VideoPlayerPool;

// What the picture depends on, besides the layout and the time.
struct SceneInputs {
    std::shared_ptr<const SourceSnapshot> data = std::make_shared<SourceSnapshot>();
    bool time_is_valid = true;

    // Time is running: sound plays, and a frame does not wait for a video's picture.
    bool live = false;

    std::shared_ptr<const SessionState> session = std::make_shared<SessionState>();
    std::shared_ptr<const RemoteOverrides> overrides = std::make_shared<RemoteOverrides>();

    bool operator==(const SceneInputs&) const = default;
};

// One turn of a page, a picture or a video.
struct PlayRecord {
    std::string kind;
    std::string name;
    Time turn;  // tells it from the item's other turns

    // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 that the compiler compares with
    auto operator<=>(const PlayRecord&) const = default;
};

// What holds for a whole scene.
struct SceneEnvironment {
    TimeZone zone;
    Locale locale;
    bool reduced_motion = false;
    const std::vector<Source>* sources = nullptr;
    const Variables* variables = nullptr;  // as they are at first
    SceneInputs inputs;
    ImageCache* pictures = nullptr;
    VideoPlayerPool* video_players = nullptr;
    std::vector<Problem> notes;  // warnings that arose in drawing
    bool wants_rebuild = false;  // drawing has changed what a widget would cast
};

// All that a widget may know of the world; none reads a clock. It also gathers when what was
// looked at will next change.
class EvalContext {
public:
    EvalContext(Time time, SceneEnvironment& of_scene) : now(time), environment(of_scene) {}

    const Time now;
    SceneEnvironment& environment;

    // The drawing will be thrown away. It is only to start slow work ahead of time.
    bool is_prefetch = false;

    // That the widget has drawn, from the bottom.
    std::vector<HitArea> controls;

    // That have been cast.
    std::set<PlayRecord> plays;

    [[nodiscard]] bool is_live() const { return environment.inputs.live; }
    [[nodiscard]] const TimeZone& zone() const { return environment.zone; }
    [[nodiscard]] const Locale& locale() const { return environment.locale; }
    [[nodiscard]] bool may_move() const { return !environment.reduced_motion; }

    [[nodiscard]] const SourceSnapshot& data() {
        used_inputs_ = true;
        return *environment.inputs.data;
    }

    // An entry of the visit, or `otherwise`.
    [[nodiscard]] const std::string& read(const std::string& key,
                                          const std::string& otherwise = none) {
        const Variables& values = environment.inputs.session->values;
        const auto found = values.find(key);
        keys_read_.insert(key);
        return found != values.end() ? found->second : otherwise;
    }
    [[nodiscard]] bool is_set(const std::string& key) { return !read(key).empty(); }
    [[nodiscard]] Value variable(const std::string& name) {
        const Variables& ordered = environment.inputs.overrides->variables;
        return value_of_variable(
            read(name, (ordered.contains(name) ? ordered : *environment.variables).at(name)));
    }

    // Nothing announces that a clock has become right, so until then this asks to look again.
    [[nodiscard]] bool time_is_valid() {
        used_inputs_ = true;
        expect(environment.inputs.time_is_valid ? never : now + std::chrono::seconds(10));
        return environment.inputs.time_is_valid;
    }

    // Times that are not in the future are ignored.
    void expect(Time change) {
        next_change_ = change > now ? std::min(next_change_, change) : next_change_;
    }
    void expect_every_frame() { expect(now + Duration(1)); }

    // A change that may bring new content, which is worth preparing for.
    void expect_content_change(Time change) {
        expect(change);
        next_content_change_ =
            change > now ? std::min(next_content_change_, change) : next_content_change_;
    }

    void note(Problem warning) {
        constexpr size_t most_notes = 100;
        if (environment.notes.size() < most_notes) {
            environment.notes.push_back(std::move(warning));
        }
    }

    [[nodiscard]] Time next_change() const { return next_change_; }
    [[nodiscard]] Time next_content_change() const { return next_content_change_; }
    [[nodiscard]] bool used_inputs() const { return used_inputs_; }

    [[nodiscard]] const std::set<std::string>& keys_read() const { return keys_read_; }

private:
    static inline const std::string none;

    std::set<std::string> keys_read_;
    Time next_change_ = never;
    Time next_content_change_ = never;
    bool used_inputs_ = false;
};

}  // namespace vitrine::ui
