#pragma once

#include <future>
#include <thread>

#include "runtime/output/output_manager.h"
#include "runtime/net/http_module.h"
#include "ui/input/input_router.h"

namespace vitrine::runtime {

// Connects a kiosk to what is outside it: input devices, a player's screens, and servers.
class Attendant : Pinned {
public:
    // Without `use_devices`, its only input is what `handle` is given.
    Attendant(const std::shared_ptr<const ui::Layout>& layout, bool use_devices);
    ~Attendant() { cancelled_ = true; }

    void set_layout(std::shared_ptr<const ui::Layout> layout);

    // These two put the visit into `world`. `step` returns when to be called again; so does `fd`
    // becoming readable.
    void handle(const ui::InputEvent& event, Player& player, Time now, ui::World& world);
    [[nodiscard]] Time step(Player& player, Time now, ui::World& world);
    [[nodiscard]] int fd() const { return poll_set_.fd(); }

    [[nodiscard]] std::vector<ui::Publication> take_publications() {
        return kiosk_.performer().take_publications();
    }

private:
    void open_devices(const ui::KioskSetup& setup);
    void send(ui::Call call);

    ui::Kiosk kiosk_;
    bool use_devices_;
    std::optional<std::pair<std::string, bool>> opened_with_;  // the keymap, and the lock
    std::unique_ptr<ui::InputDevices> devices_;

    PollSet poll_set_;
    EventFd answered_;
    std::atomic<bool> cancelled_ = false;
    std::future<HttpResponse> answer_;
    std::jthread caller_;
};

}  // namespace vitrine::runtime
