#pragma once

#include "runtime/attendant.h"
#include "runtime/service/fallback.h"
#include "runtime/sources/store.h"

namespace vitrine::runtime {

struct SignOptions {
    std::filesystem::path cache;
    std::function<bool()> clock_is_right;
    std::filesystem::path state;  // with one, a layout that is broken at the start is stood in for
    bool use_input_devices = false;
};

// A layout file, kept on screen with its data while both change. Like Player, it has no clock and
// no loop.
class Sign {
public:
    // `make_renderer` is told of the layout that was first loaded. Throws BadInput, or as Player
    // does.
    Sign(std::filesystem::path file, SignOptions options, ui::Time now,
         const std::function<Player::MakeRenderer(const ui::Layout&)>& make_renderer);

    // Returns when to be called again; so does one of `fds` becoming readable.
    [[nodiscard]] ui::Time step(ui::Time now);
    [[nodiscard]] std::vector<int> fds() const {
        return {player_->event_fd(), sources_.fd(), watcher_.fd(), fallback_.fd(),
                attendant_ ? attendant_->fd() : -1};
    }

    // As if from a device. Step the sign afterwards.
    void handle(const ui::InputEvent& event, ui::Time now);

    // A layout that is broken is logged, and changes nothing.
    void reload(ui::Time now);

    // Such as "sign.yaml" or "the last good copy of sign.yaml".
    [[nodiscard]] std::string describe() const { return fallback_.describe(); }

    // Why the file as it is now cannot be shown, or empty.
    [[nodiscard]] const std::string& failure() const { return last_failure_; }

    [[nodiscard]] const Player& player() const { return *player_; }
    [[nodiscard]] const ui::World& world() const { return world_; }

private:
    void load(ui::Scrutiny scrutiny, ui::Time now);
    void stand_in(const BadInput& bad, ui::Time now);
    void adopt(std::shared_ptr<const ui::Layout> layout, ui::Time now);

    std::filesystem::path file_;
    SignOptions options_;
    Fallback fallback_{file_, options_.state};
    Watcher watcher_;
    SourceStore sources_;
    std::shared_ptr<const ui::Layout> layout_;
    std::optional<Player> player_;
    std::optional<Attendant> attendant_;
    ui::World world_{.time_is_valid = false, .live = true};
    std::string last_failure_;
};

}  // namespace vitrine::runtime
