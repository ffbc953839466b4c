#include "runtime/output/health.h"

#include "tests/support/output_fixture.h"

namespace vitrine::test {
namespace {

using HealthState = runtime::Health::State;

// Steps the player as the run command does: without waiting for its frames.
class Ward {
public:
    explicit Ward(const std::string& faults, const std::string& connector = "") {
        const vulkan::Options options = use_panel(temp_dir_, profile(faults, connector));
        output_manager_.emplace(
            ui::load_layout(temp_dir_.write("sign.yaml", "layers: [{ background: navy }]")),
            renderer_under_test(options));
    }

    runtime::Health after(Duration duration) {
        now_ += duration;
        std::ignore = output_manager_->step(now_);
        return check_.examine(*output_manager_, now_);
    }

private:
    static std::string profile(const std::string& faults, const std::string& connector) {
        return "connectors: [{ name: DSI-1, modes: [160x90], " + connector + " }]\nplanes: [{}]\n" +
               faults;
    }

    TempDir temp_dir_;
    std::optional<runtime::OutputManager> output_manager_;
    runtime::HealthCheck check_;
    Time now_ = morning;
};

TEST_CASE("a sign whose flip has completed is showing, and stays so while it is still") {
    Ward ward("");
    CHECK(ward.after(0s).screens == "DSI-1 at 160x90@60");
    CHECK(ward.after(24h).state == HealthState::showing);
}

TEST_CASE("waiting for a screen is healthy, and waiting for a splash is not") {
    CHECK(Ward("", "connected: false").after(0s).state == HealthState::waiting);

    const runtime::Health held = Ward("fault: held").after(0s);
    CHECK(held.state == HealthState::stuck);
    CHECK(contains(held.trouble, "DRM master"));
}

TEST_CASE("a screen that takes frames and never shows them is stuck") {
    CHECK(Ward("fault: flip_stalls").after(0s).trouble == "frames do not reach DSI-1");

    Ward ward("fault: commit_fails");
    for (int attempt = 0; attempt < 8; ++attempt) {
        CHECK(ward.after(10s).state == HealthState::stuck);
    }
}

}  // namespace
}  // namespace vitrine::test
