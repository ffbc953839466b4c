#pragma once

#include <set>

#include "base/problem.h"
#include "ui/value/table.h"
#include "ui/value/remote_overrides.h"
#include "ui/time/locale.h"
#include "ui/model/hit_area.h"
#include "ui/value/session_state.h"

namespace vitrine::ui {

class PictureCache;
class Projector;

// What the picture depends on, besides the layout and the time.
struct World {
    std::shared_ptr<const Data> data = std::make_shared<Data>();
    bool time_is_valid = true;

    // Time is running: sound plays, and a frame does not wait for a video's picture.
    bool live = false;

    std::shared_ptr<const Visit> visit = std::make_shared<Visit>();
    std::shared_ptr<const Orders> orders = std::make_shared<Orders>();

    bool operator==(const World&) const = default;
};

// One turn of a page, a picture or a video.
struct Play {
    std::string kind;
    std::string name;
    Time turn;  // tells it from the item's other turns

    // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 that the compiler compares with
    auto operator<=>(const Play&) const = default;
};

// What holds for a whole scene.
struct Setting {
    TimeZone zone;
    Locale locale;
    bool reduced_motion = false;
    const std::vector<Source>* sources = nullptr;
    const Variables* variables = nullptr;  // as they are at first
    World world;
    PictureCache* pictures = nullptr;
    Projector* projector = nullptr;
    std::vector<Problem> notes;  // warnings that arose in drawing
    bool wants_recast = false;   // drawing has changed what a widget would cast
};

// All that a widget may know of the world; none reads a clock. It also gathers when what was
// looked at will next change.
class Moment {
public:
    Moment(Time time, Setting& of_scene) : now(time), setting(of_scene) {}

    const Time now;
    Setting& setting;

    // The drawing will be thrown away. It is only to start slow work ahead of time.
    bool rehearsing = false;

    // That the widget has drawn, from the bottom.
    std::vector<Control> controls;

    // That have been cast.
    std::set<Play> plays;

    [[nodiscard]] bool is_live() const { return setting.world.live; }
    [[nodiscard]] const TimeZone& zone() const { return setting.zone; }
    [[nodiscard]] const Locale& locale() const { return setting.locale; }
    [[nodiscard]] bool may_move() const { return !setting.reduced_motion; }

    [[nodiscard]] const Data& data() {
        used_world_ = true;
        return *setting.world.data;
    }

    // An entry of the visit, or `otherwise`.
    [[nodiscard]] const std::string& read(const std::string& key,
                                          const std::string& otherwise = none) {
        const Variables& values = setting.world.visit->values;
        const auto found = values.find(key);
        keys_read_.insert(key);
        return found != values.end() ? found->second : otherwise;
    }
    [[nodiscard]] bool is_set(const std::string& key) { return !read(key).empty(); }
    [[nodiscard]] Value variable(const std::string& name) {
        const Variables& ordered = setting.world.orders->variables;
        return value_of_variable(
            read(name, (ordered.contains(name) ? ordered : *setting.variables).at(name)));
    }

    // Nothing announces that a clock has become right, so until then this asks to look again.
    [[nodiscard]] bool time_is_valid() {
        used_world_ = true;
        expect(setting.world.time_is_valid ? never : now + std::chrono::seconds(10));
        return setting.world.time_is_valid;
    }

    // Times that are not in the future are ignored.
    void expect(Time change) {
        next_change_ = change > now ? std::min(next_change_, change) : next_change_;
    }
    void expect_every_frame() { expect(now + Duration(1)); }

    // A change that may bring new content, which is worth preparing for.
    void expect_cut(Time change) {
        expect(change);
        next_cut_ = change > now ? std::min(next_cut_, change) : next_cut_;
    }

    void note(Problem warning) {
        constexpr size_t most_notes = 100;
        if (setting.notes.size() < most_notes) {
            setting.notes.push_back(std::move(warning));
        }
    }

    [[nodiscard]] Time next_change() const { return next_change_; }
    [[nodiscard]] Time next_cut() const { return next_cut_; }
    [[nodiscard]] bool used_world() const { return used_world_; }

    [[nodiscard]] const std::set<std::string>& keys_read() const { return keys_read_; }

private:
    static inline const std::string none;

    std::set<std::string> keys_read_;
    Time next_change_ = never;
    Time next_cut_ = never;
    bool used_world_ = false;
};

}  // namespace vitrine::ui
