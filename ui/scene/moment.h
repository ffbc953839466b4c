#pragma once

#include "base/problem.h"
#include "ui/data/table.h"
#include "ui/time/locale.h"

namespace vitrine::ui {

class PictureCache;
struct Source;

// What the picture depends on, besides the layout and the time.
struct World {
    std::shared_ptr<const Data> data = std::make_shared<Data>();
    bool time_is_valid = true;

    bool operator==(const World&) const = default;
};

// What holds for a whole scene.
struct Setting {
    TimeZone zone;
    Locale locale;
    bool reduced_motion = false;
    const std::vector<Source>* sources = nullptr;
    World world;
    PictureCache* pictures = nullptr;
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

    [[nodiscard]] const TimeZone& zone() const { return setting.zone; }
    [[nodiscard]] const Locale& locale() const { return setting.locale; }
    [[nodiscard]] bool may_move() const { return !setting.reduced_motion; }

    [[nodiscard]] const Data& data() {
        used_world_ = true;
        return *setting.world.data;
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

private:
    Time next_change_ = never;
    Time next_cut_ = never;
    bool used_world_ = false;
};

}  // namespace vitrine::ui
