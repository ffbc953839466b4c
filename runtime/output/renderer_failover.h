#pragma once

#include <functional>

#include "base/time.h"
#include "display/screen/screen.h"

namespace vitrine::runtime {

using MakeRenderer = std::function<std::unique_ptr<Renderer>()>;

// The renderer to use, and perhaps a spare that takes over for good if that keeps failing.
class RendererFailover {
public:
    explicit RendererFailover(MakeRenderer chosen, MakeRenderer spare = nullptr)
        : chosen_(std::move(chosen)), spare_(std::move(spare)) {}

    // One that fails at its very first start gives way at once.
    [[nodiscard]] std::unique_ptr<Renderer> open();

    // Takes the count of all failures so far. True when the spare has just taken over.
    [[nodiscard]] bool gives_up_after(int64_t failures, Time now);

    // A GPU's driver may load after the sign has started. Once `has_arrived` is true, `better`
    // becomes the chosen renderer, and the present one the spare.
    void await_better(MakeRenderer better, std::function<bool()> has_arrived);

    // Call when the kernel's cards may have changed. `next_check` then says when to ask again.
    void note_card_change(Time now);
    [[nodiscard]] Time next_check() const { return next_check_; }

    // True when the better renderer has just been chosen.
    [[nodiscard]] bool finds_better(Time now);

private:
    void take_spare(std::string_view cause);

    MakeRenderer chosen_;
    MakeRenderer spare_;
    MakeRenderer better_;
    std::function<bool()> better_has_arrived_;
    Time next_check_ = never;
    bool has_opened_ = false;
    int64_t failures_ = 0;
    int64_t failures_in_a_row_ = 0;
    Time last_failure_;
};

}  // namespace vitrine::runtime
