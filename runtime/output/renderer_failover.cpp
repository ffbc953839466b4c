#include "runtime/output/renderer_failover.h"

#include "base/log.h"

namespace vitrine::runtime {
namespace {

// More than it takes for a screen to have tried a single plane.
constexpr int most_failures_in_a_row = 8;
constexpr std::chrono::minutes calm_that_ends_a_row{2};

// The kernel announces a new device before udev has let anyone but root open it.
constexpr std::chrono::seconds time_for_udev{2};

}  // namespace

std::unique_ptr<Renderer> RendererFailover::open() {
    if (!std::exchange(has_opened_, true) && spare_) {
        try {
            return chosen_();
        } catch (const RendererLost& lost) {
            take_spare(lost.what());
        }
    }
    return chosen_();
}

bool RendererFailover::gives_up_after(int64_t failures, Time now) {
    const int64_t fresh = failures - std::exchange(failures_, failures);
    if (fresh == 0 || !spare_) {
        return false;
    }
    const bool in_a_row = std::chrono::abs(now - last_failure_) < calm_that_ends_a_row;
    failures_in_a_row_ = (in_a_row ? failures_in_a_row_ : 0) + fresh;
    last_failure_ = now;
    if (failures_in_a_row_ >= most_failures_in_a_row) {
        take_spare(fmt::format("Vulkan has failed {} times in a row", failures_in_a_row_));
    }
    return !spare_;
}

// The first step asks too, for a driver that loaded before anything listened for the kernel's news.
void RendererFailover::await_better(MakeRenderer better, std::function<bool()> has_arrived) {
    better_ = std::move(better);
    better_has_arrived_ = std::move(has_arrived);
    next_check_ = Time();
}

void RendererFailover::note_card_change(Time now) {
    if (better_) {
        next_check_ = now + time_for_udev;
    }
}

bool RendererFailover::finds_better(Time now) {
    // If the clock was set back, the check would otherwise wait for it to catch up.
    if (next_check_ == never || (now < next_check_ && next_check_ <= now + time_for_udev)) {
        return false;
    }
    next_check_ = never;
    if (!better_has_arrived_()) {
        return false;
    }
    log(Priority::info, "a hardware Vulkan driver has appeared, so the GPU paints from now on");
    spare_ = std::exchange(chosen_, std::exchange(better_, nullptr));
    has_opened_ = false;
    return true;
}

void RendererFailover::take_spare(std::string_view cause) {
    log(Priority::error, "{}; the CPU paints from now on", cause);
    chosen_ = std::exchange(spare_, nullptr);
}

}  // namespace vitrine::runtime
