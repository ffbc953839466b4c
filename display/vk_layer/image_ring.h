#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

namespace vitrine::layer {

// Who has each image of a swapchain. The engine's lock guards it.
class ImageRing {
public:
    explicit ImageRing(uint32_t count) : states_(count, State::free) {
        for (uint32_t image = 0; image < count; ++image) {
            free_.push_back(image);
        }
    }

    [[nodiscard]] bool has_free() const { return !free_.empty(); }
    [[nodiscard]] bool has_queued() const {
        return std::find(states_.begin(), states_.end(), State::queued) != states_.end();
    }
    [[nodiscard]] bool is_acquired(uint32_t image) const {
        return image < states_.size() && states_[image] == State::acquired;
    }

    [[nodiscard]] uint32_t next_free() const { return free_.front(); }

    // The image that has been free for longest.
    [[nodiscard]] uint32_t acquire() {
        const uint32_t image = free_.front();
        free_.pop_front();
        states_[image] = State::acquired;
        present_expected = true;
        starved = false;
        return image;
    }

    void queue(uint32_t image) {
        states_[image] = State::queued;
        present_expected = false;
    }

    void dequeue(uint32_t image, uint64_t present_id) {
        states_[image] = State::presented;
        last_present_id = std::max(last_present_id, present_id);
    }

    // Frees a queued image that will never be shown. True if a client waits to hear of that.
    bool discard(uint32_t image) {
        states_[image] = State::free;
        free_.push_back(image);
        return std::exchange(starved, false);
    }

    // Frees the presented images but the one on screen. True if a client waits to hear of that.
    bool keep_only(std::optional<uint32_t> on_screen) {
        for (uint32_t image = 0; image < states_.size(); ++image) {
            if (states_[image] == State::presented && image != on_screen) {
                states_[image] = State::free;
                free_.push_back(image);
            }
        }
        return has_free() && std::exchange(starved, false);
    }

    bool present_expected = false;  // an image was acquired, and frames should wait for it
    bool starved = false;           // the last acquire found no image
    bool retired = false;           // by being an oldSwapchain
    bool out_of_date = false;
    uint64_t last_present_id = 0;

private:
    enum class State { free, acquired, queued, presented };

    std::vector<State> states_;
    std::deque<uint32_t> free_;
};

}  // namespace vitrine::layer
