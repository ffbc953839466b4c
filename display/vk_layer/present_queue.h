#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <set>
#include <thread>

#include "display/scanout/scanout.h"

namespace vitrine::layer {

class PresentationEngine;
class PresentQueue;
class Swapchain;

using Lock = std::unique_lock<std::mutex>;

// One image on its way to a plane.
struct Present {
    Swapchain* swapchain = nullptr;
    uint32_t image = 0;

    // With no damage, the plane keeps the image that it has, and only its placement may change.
    bool keeps_picture = false;
    uint32_t image_shown = 0;
    bool on_gpu = false;  // work was submitted for it

    scanout::PlaneState state;
    Region to_copy;   // from the image into state.buffer, once the GPU is done
    uint64_t id = 0;  // of VK_KHR_present_id
};

// What a VkDisplayModeKHR points to.
struct DisplayMode {
    PresentQueue* present_queue;
    Mode mode;
};

// What a VkDisplayKHR points to. It gathers the presents to one connector into frames, and lands
// each frame in one commit. It has a thread to wait for the GPU, so that no screen waits for
// another's. A modeset does hold the engine's lock, and with it the other screens.
//
// Vulkan needs a present call for each plane that has rectangles of its own, and has no word for
// "that was the last". So a frame stays open while the application holds an image that it has
// just acquired for another plane: acquire all, then present all.
class PresentQueue : NonCopyable {
public:
    PresentQueue(PresentationEngine& engine, uint32_t index) : engine_(engine), index_(index) {}

    [[nodiscard]] uint32_t index() const { return index_; }
    [[nodiscard]] const scanout::Connector& connector() const;

    // These live as long as the engine, as Vulkan requires.
    [[nodiscard]] const char* lasting_name();
    [[nodiscard]] DisplayMode& lasting_mode(const Mode& mode);

    // A surface is lost once this has moved on.
    [[nodiscard]] uint64_t epoch() const { return epoch_; }
    void lose();
    void check_connector();
    void on_link_broken();

    [[nodiscard]] bool in_use() const { return !swapchains_.empty(); }
    [[nodiscard]] bool has_swapchain_on(uint32_t plane) const;
    void attach(Swapchain& swapchain);

    // Waits for the swapchain's presents. Its last picture stays until the next frame.
    void detach(Lock& lock, Swapchain& swapchain);

    // Takes a picture that a destroyed swapchain left on `plane` off the screen.
    void vacate(Lock& lock, uint32_t plane);

    // If the hardware refuses the frame, its swapchains become out of date.
    void add(Present present);
    [[nodiscard]] const Present* last_present_on(uint32_t plane) const;
    void close_frame_if_complete(Lock& lock);
    void close_frame_with(const Swapchain& swapchain);

    void set_power(Lock& lock, bool on);
    void wait_until_idle(Lock& lock);

    [[nodiscard]] uint64_t vblank_count() const { return vblank_count_; }
    void request_vblank();
    void on_vblank();
    void on_flipped();

    // While a commit is on its way to the screen. Past it, `check_flip` loses the display.
    [[nodiscard]] std::optional<Instant> flip_deadline() const { return flip_deadline_; }
    void check_flip();

    // Call without the lock.
    void stop();

private:
    using Presents = std::map<uint32_t, Present>;  // by plane, and so bottom first

    struct Batch {
        Presents presents;
        bool accepted = false;  // by the hardware's test
        uint64_t epoch = 0;
    };

    [[nodiscard]] scanout::Frame frame_after(Presents& planes, const Presents& presents) const;
    [[nodiscard]] bool needs_amending() const;
    [[nodiscard]] bool has_work() const { return !queue_.empty() || needs_amending(); }
    void close_frame();
    void queue_open_frame();
    void lose(const std::string& cause);

    void run();
    void begin_step(Lock& lock);
    void end_step();
    [[nodiscard]] Batch take_batch();
    void show(Lock& lock, const Batch& batch);
    void amend(Lock& lock);
    void land(Lock& lock, const scanout::Frame& frame);

    PresentationEngine& engine_;
    const uint32_t index_;
    std::set<std::string> names_;
    std::deque<DisplayMode> modes_;
    std::set<Swapchain*> swapchains_;
    uint64_t epoch_ = 0;

    Presents open_;  // the frame being gathered
    Instant open_until_;
    std::deque<Batch> queue_;
    Batch stepping_;
    Presents intended_;      // the planes once the queue has drained
    scanout::Frame tested_;  // the arrangement that last passed, without its buffers
    Presents shown_;
    scanout::Frame committed_;

    std::set<uint32_t> vacating_;
    bool powered_ = true;
    std::optional<Instant> flip_deadline_;
    bool busy_ = false;  // from the start of a step until its flip
    bool stopping_ = false;
    bool vblank_requested_ = false;
    uint64_t vblank_count_ = 0;
    std::condition_variable wake_;
    std::thread thread_;  // started with the first swapchain
};

}  // namespace vitrine::layer
