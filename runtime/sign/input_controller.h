#pragma once

#include <future>
#include <thread>

#include "runtime/net/http_module.h"
#include "runtime/output/output_manager.h"
#include "ui/input/input_router.h"

namespace vitrine::runtime {

// Connects a kiosk to the input devices, to the screens, and to the servers that its actions call.
class InputController : NonCopyable {
public:
    // Without `use_devices`, its only input is what `handle` is given.
    InputController(const std::shared_ptr<const ui::Layout>& layout, bool use_devices);
    ~InputController() { cancelled_ = true; }

    void set_layout(std::shared_ptr<const ui::Layout> layout);

    // These two put the visitor's session into `inputs`. Call `step` again at the time that it
    // returns, or when `fd` is readable.
    void handle(const ui::InputEvent& event, OutputManager& output_manager, Time now,
                ui::SceneInputs& inputs);
    [[nodiscard]] Time step(OutputManager& output_manager, Time now, ui::SceneInputs& inputs);
    [[nodiscard]] int fd() const { return poll_set_.fd(); }

    [[nodiscard]] std::vector<ui::Publication> take_publications() {
        return router_.action_runner().take_publications();
    }

private:
    void open_devices(const ui::KioskSetup& setup);
    void send(ui::ResolvedRequest call);

    ui::InputRouter router_;
    bool use_devices_;
    std::optional<std::pair<std::string, bool>> opened_with_;  // It holds the keymap and the lock.
    std::unique_ptr<ui::InputDevices> devices_;

    PollSet poll_set_;
    EventFd answered_;
    std::atomic<bool> cancelled_ = false;
    std::future<HttpResponse> answer_;
    std::jthread caller_;
};

}  // namespace vitrine::runtime
