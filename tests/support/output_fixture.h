#pragma once

#include "display/render_vulkan/renderer.h"
#include "runtime/output/output_manager.h"
#include "tests/support/check.h"
#include "tests/support/files.h"
#include "ui/loader/load_layout.h"

namespace vitrine::test {

using namespace std::chrono_literals;

inline const Time morning = *ui::parse_rfc3339("2026-03-14T09:41:57Z");

// Points the layer at a profile in `temp_dir`.
[[nodiscard]] vulkan::Options use_panel(const TempDir& temp_dir, const std::string& profile,
                                        bool use_layer = true);

// The renderer under test is Vulkan, unless VITRINE_RENDERER is "cpu". Tests of what only Vulkan
// has are in the suite "vulkan".
[[nodiscard]] bool cpu_is_under_test();
[[nodiscard]] runtime::RendererFailover renderer_under_test(const vulkan::Options& options);

// What `vitrine render` would give, always by Vulkan.
[[nodiscard]] Bitmap render(const std::filesystem::path& layout, Time time);

// A real OutputManager on a virtual panel, with a clock that the test sets.
class OutputFixture {
public:
    OutputFixture(const std::string& layout, const std::string& profile, bool use_layer = true);

    // Steps at `now`, and waits until the frame is on every screen that is open.
    void step();
    void pass(Duration duration);

    // Lets time run as the OutputManager asks, until `done`.
    void run_until(const std::function<bool()>& done);
    void run_until_shown(size_t screen = 0);

    // Saves the profile, and steps once the layer has told the OutputManager.
    void replug(const std::string& profile);
    void await_event() const;

    [[nodiscard]] bool is_open(size_t screen = 0) const;
    [[nodiscard]] Bitmap read_pixels(size_t screen = 0) const;
    [[nodiscard]] Bitmap expected() const { return render(temp_dir / "sign.yaml", now); }
    [[nodiscard]] std::vector<std::string> commits() const {
        return temp_dir.lines_of("capture/commits.jsonl");
    }

    TempDir temp_dir;
    Time now = morning;
    Time due = morning;
    ui::SceneInputs inputs;
    std::optional<runtime::OutputManager> output_manager;
};

}  // namespace vitrine::test
