#pragma once

#include <thread>

#include "base/timer_fd.h"
#include "runtime/sign/last_good.h"
#include "ui/model/layout.h"

namespace vitrine::runtime {

// What a sign shows if its layout is broken when it starts: the last one that was on screen, or
// else the error.
class StartupFallback : NonCopyable {
public:
    // With no `state` folder it keeps nothing.
    StartupFallback(std::filesystem::path layout, const std::filesystem::path& state);
    ~StartupFallback();

    // Call `on_loaded` when the user's layout has loaded from `files`, the first of which was read
    // at `began`. `on_shown` then stores that layout, on another thread.
    void on_loaded(const std::shared_ptr<const ui::Layout>& layout,
                   const std::vector<std::filesystem::path>& files,
                   std::chrono::system_clock::time_point began);
    void on_shown();

    // Returns the last good layout, or else an error screen that explains `bad`.
    [[nodiscard]] std::shared_ptr<const ui::Layout> fall_back(const BadInput& bad);
    [[nodiscard]] std::shared_ptr<const ui::Layout> load_last_good();  // null if there is none
    [[nodiscard]] bool shows_error() const { return shown_ == Shown::error; }
    [[nodiscard]] std::string describe() const;

    // The error screen gives the machine's address, so it is out of date when that changes.
    [[nodiscard]] int fd() const { return addresses_.get(); }
    [[nodiscard]] bool take_change() const { return addresses_ && drain(fd()); }

private:
    enum class Shown { layout, last_good, error };

    std::filesystem::path layout_;
    Shown shown_ = Shown::layout;
    UniqueFd addresses_;
    std::optional<LastGood> last_good_;
    std::optional<LayoutFiles> unsaved_;
    std::shared_ptr<const ui::Layout> unsaved_layout_;
    std::jthread saver_;
};

}  // namespace vitrine::runtime
