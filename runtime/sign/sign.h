#pragma once

#include "runtime/sign/input_controller.h"
#include "runtime/sign/layout_selector.h"
#include "runtime/sources/asset_store.h"
#include "runtime/sources/store.h"
#include "ui/loader/load_layout.h"

namespace vitrine::runtime {

struct SignOptions {
    std::filesystem::path cache;
    std::function<bool()> clock_is_right;
    std::filesystem::path state;  // LayoutSelector explains this, `tile` and `deployed`.
    bool use_input_devices = false;
    std::optional<Point> tile;
    std::optional<DeployedLayout> deployed;
    std::filesystem::path replacements;  // SourceStore explains this.
};

// Keeps a layout on screen while it, its data and the input change. It connects a LayoutSelector, a
// SourceStore and an InputController to an OutputManager. It reads no clock: callers give the time.
class Sign {
public:
    using ChooseRenderers = std::function<RendererFailover(const ui::Layout&)>;

    // `choose_renderers` is called with the first layout. Throws BadInput, or what OutputManager
    // throws.
    Sign(std::filesystem::path file, SignOptions options, Time now,
         const ChooseRenderers& choose_renderers);

    // Has the loop step the sign, and tell it when files, sources, screens or input devices change.
    void attach(EventLoop& loop);

    // Brings the screens up to date, and returns when to be called again.
    [[nodiscard]] Time step(Time now);

    // Handles an event as if a device had sent it. Step the sign afterwards.
    void handle(const ui::InputEvent& event, Time now);

    // A layout that is broken is logged, and changes nothing.
    void reload(Time now);

    // Changes to a deployed layout, or without one to the sign's own file. If that is broken, it
    // throws BadInput and changes nothing.
    void show(std::optional<DeployedLayout> deployed, Time now);

    // Undoes the last `show`.
    void go_back(Time now);

    void set_overrides(std::shared_ptr<const ui::RemoteOverrides> overrides) {
        inputs_.overrides = std::move(overrides);
    }

    // These carry MQTT messages to the layout's sources, and from its actions.
    void deliver(const std::string& topic, const std::string& message) {
        sources_.deliver(topic, message);
    }
    [[nodiscard]] std::vector<ui::Publication> take_publications();

    void watch_frames(FrameWatcher watcher) { output_manager_->watch_frames(std::move(watcher)); }
    void restart_renderer() { output_manager_->drop_renderer(); }

    [[nodiscard]] const std::optional<DeployedLayout>& deployed() const {
        return selector_.deployed();
    }

    [[nodiscard]] std::string describe() const { return selector_.describe(); }

    [[nodiscard]] std::string failure() const { return selector_.failure(); }

    // Every current fault, the most serious first. Each leaves the list when it is mended.
    [[nodiscard]] std::vector<Problem> problems() const;

    // Puts a fault that was found elsewhere into that list and the log. An empty message takes the
    // one about `subject` out again.
    void report(const std::string& subject, const std::string& message);

    [[nodiscard]] const std::shared_ptr<const ui::Layout>& layout() const { return layout_; }

    [[nodiscard]] const OutputManager& output_manager() const { return *output_manager_; }
    [[nodiscard]] const ui::SceneInputs& inputs() const { return inputs_; }

private:
    void follow_selector(Time now);

    SignOptions options_;
    LayoutSelector selector_;
    std::shared_ptr<const ui::Layout> layout_;  // The parts below have been given this one.
    SourceStore sources_;
    std::shared_ptr<AssetStore> assets_;
    std::optional<OutputManager> output_manager_;
    std::optional<InputController> input_controller_;
    std::map<std::string, std::string> reported_;  // by subject
    ui::SceneInputs inputs_{.time_is_valid = false, .live = true};
};

// The first few problems in one line, or nothing if there are none.
[[nodiscard]] std::string summary_of(const std::vector<Problem>& problems);

}  // namespace vitrine::runtime
