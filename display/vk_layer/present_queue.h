#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <set>
#include <thread>

#include "display/scanout/commit/commit_tracker.h"

namespace vitrine::layer {

class PresentationEngine;
class PresentQueue;
class PlaneSource;

using Lock = std::unique_lock<std::mutex>;

// One image on its way to a plane.
struct Present {
    PlaneSource* source = nullptr;
    uint32_t image = 0;
    Extent size;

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

// What a VkDisplayKHR points to. It gathers the presents to one connector into frames, and hands
// each frame to the CommitTracker as one commit. A frame passes through five stages:
//
// 1. Open (`open_`). Vulkan needs a present call for each plane that has rectangles of its own,
//    and has no word for "that was the last". So a frame stays open while the application holds an
//    image that it has just acquired for another plane: acquire all, then present all.
// 2. Queued (`queue_`). When the frame closes, its arrangement is tested, so that the present call
//    can still report a refusal. `intended_` is what the planes will show once the queue is empty.
// 3. Rendering (`in_flight_`). The queue's thread waits for the GPU and copies pixels if the
//    buffer path needs that. It holds no lock meanwhile, so no screen waits for another's GPU work.
// 4. Committed (`awaiting_flip_`). The tracker has the frame, and `shown_` names its images. A
//    modeset blocks while it holds the engine's lock, and with that the other screens.
// 5. On screen. The flip has completed, and the images that the frame replaced can be acquired.
//
// One frame at a time is in stages 3 and 4. A change of power, or the removal of a plane that
// another display wants, is a frame without presents that starts at stage 4.
class PresentQueue : NonCopyable {
public:
    PresentQueue(PresentationEngine& engine, uint32_t index) : engine_(engine), index_(index) {}

    [[nodiscard]] uint32_t index() const { return index_; }
    [[nodiscard]] const scanout::Connector& connector() const;

    // The results of these two live as long as the engine, as Vulkan requires.
    [[nodiscard]] const char* lasting_name();
    [[nodiscard]] DisplayMode& lasting_mode(const Mode& mode);

    // A surface is lost once this differs from what it was when the surface was made.
    [[nodiscard]] uint64_t epoch() const { return tracker().epoch(index_); }
    void on_lost();

    [[nodiscard]] bool has_source_on(uint32_t plane) const;
    void attach(PlaneSource& source);

    // Waits for the swapchain's presents. Its last picture stays until the next frame.
    void detach(Lock& lock, PlaneSource& source);

    // Takes a picture that a destroyed swapchain left on `plane` off the screen.
    void vacate(Lock& lock, uint32_t plane);

    // If the hardware refuses the frame, its swapchains become out of date.
    void add(Present present);
    [[nodiscard]] const Present* last_present_on(uint32_t plane) const;
    void close_frame_if_complete(Lock& lock);
    void close_frame_with(const PlaneSource& source);

    void set_power(Lock& lock, bool on);
    void wait_until_idle(Lock& lock);

    [[nodiscard]] uint64_t vblank_count() const { return vblank_count_; }
    void request_vblank();
    void on_vblank();

    // Finishes the frame in flight, if its flip has completed.
    void check_flip();

    // Call without the lock.
    void stop();

    // Has the next frame committed even if its picture is the same, as a new gamma table needs.
    void commit_next_frame() { must_commit_ = true; }

private:
    using Presents = std::map<uint32_t, Present>;  // by plane, and so bottom first

    struct Batch {
        Presents presents;
        bool accepted = false;  // by the hardware's test
        uint64_t epoch = 0;
    };

    [[nodiscard]] scanout::CommitTracker& tracker() const;
    [[nodiscard]] const scanout::Frame& committed() const { return tracker().committed(index_); }
    [[nodiscard]] scanout::Frame frame_after(Presents& planes, const Presents& presents) const;
    [[nodiscard]] bool needs_amending() const;
    [[nodiscard]] bool has_work() const { return !queue_.empty() || needs_amending(); }
    void close_frame();
    void queue_open_frame();
    void replace_waiting_presents(Presents& newer);
    [[nodiscard]] std::optional<uint32_t> substitute_for_lone_plane(
        const scanout::Frame& frame) const;

    void run();
    void start_frame(Lock& lock);
    void finish_frame();
    [[nodiscard]] Batch take_batch();
    void show(Lock& lock, const Batch& batch);
    void amend(Lock& lock);
    void commit(Lock& lock, const scanout::Frame& frame);

    PresentationEngine& engine_;
    const uint32_t index_;
    std::set<std::string> names_;
    bool must_commit_ = false;
    std::deque<DisplayMode> modes_;
    std::set<PlaneSource*> sources_;
    std::optional<scanout::CommitTracker::Claim> claim_;  // held while there are swapchains

    Presents open_;  // the frame being gathered
    Instant open_until_;
    std::deque<Batch> queue_;
    Batch in_flight_;
    Presents intended_;  // the planes once the queue has drained
    Presents shown_;

    std::set<uint32_t> vacating_;
    bool powered_ = true;
    bool moves_lone_plane_ = false;  // the hardware has refused an overlay with nothing beneath it
    bool awaiting_flip_ = false;
    bool busy_ = false;  // a frame is in stage 3 or 4
    bool stopping_ = false;
    bool vblank_requested_ = false;
    uint64_t vblank_count_ = 0;
    std::condition_variable wake_;
    std::thread thread_;  // started with the first swapchain
};

}  // namespace vitrine::layer
