#pragma once

#include "runtime/sign/input_controller.h"
#include "runtime/sign/startup_fallback.h"
#include "runtime/sources/store.h"
#include "ui/loader/load_layout.h"

namespace vitrine::runtime {

// A layout that came over the network, and is shown in place of a sign's own file.
struct DeployedLayout {
    std::filesystem::path file;
    std::shared_ptr<const AccessPolicy> access_policy;
    std::string id;
    std::string description;
};

struct SignOptions {
    std::filesystem::path cache;
    std::function<bool()> clock_is_right;
    std::filesystem::path state;  // with one, a layout that is broken at the start is stood in for
    bool use_input_devices = false;
    std::optional<Point> tile;  // of a wall, in place of the first display's
    std::optional<DeployedLayout> deployed;
};

// A layout file, kept on screen with its data while both change. Like OutputManager, it has no
// clock and no loop.
class Sign {
public:
    using ChooseRenderers = std::function<RendererFailover(const ui::Layout&)>;

    // `make_renderer` is told of the layout that was first loaded. Throws BadInput, or as
    // OutputManager does.
    Sign(std::filesystem::path file, SignOptions options, Time now,
         const ChooseRenderers& choose_renderers);

    // Returns when to be called again; so does one of `fds` becoming readable.
    [[nodiscard]] Time step(Time now);
    [[nodiscard]] std::vector<int> fds() const {
        return {output_manager_->event_fd(), sources_.fd(), watcher_.fd(), fallback_.fd(),
                input_controller_ ? input_controller_->fd() : -1};
    }

    // While it is quiet, none of those but the player's is readable, so steps do not read them.
    void set_quiet(bool quiet) { quiet_ = quiet; }

    // As if from a device. Step the sign afterwards.
    void handle(const ui::InputEvent& event, Time now);

    // A layout that is broken is logged, and changes nothing.
    void reload(Time now);

    // Changes to a delivery, or without one to its own file. Throws BadInput, and then changes
    // nothing.
    void show(std::optional<DeployedLayout> deployed, Time now);

    // Undoes the last `show`.
    void go_back(Time now);

    void set_overrides(std::shared_ptr<const ui::RemoteOverrides> overrides) {
        inputs_.overrides = std::move(overrides);
    }

    // MQTT messages, for its sources and from its actions.
    void deliver(const std::string& topic, const std::string& message) {
        sources_.deliver(topic, message);
    }
    [[nodiscard]] std::vector<ui::Publication> take_publications();

    void watch_frames(FrameWatcher watcher) { output_manager_->watch_frames(std::move(watcher)); }
    void restart_renderer() { output_manager_->drop_renderer(); }

    [[nodiscard]] const std::optional<DeployedLayout>& deployed() const { return shown_.deployed; }

    // Such as "sign.yaml" or "the last good copy of sign.yaml".
    [[nodiscard]] std::string describe() const {
        return shown_.deployed ? shown_.deployed->description : fallback_.describe();
    }

    // Why the file as it is now cannot be shown, or empty.
    [[nodiscard]] std::string failure() const {
        return problems_.empty() ? "" : problems_.front().text();
    }
    [[nodiscard]] const std::vector<Problem>& problems() const { return problems_; }

    [[nodiscard]] const std::shared_ptr<const ui::Layout>& layout() const { return shown_.layout; }

    [[nodiscard]] const OutputManager& output_manager() const { return *output_manager_; }
    [[nodiscard]] const ui::SceneInputs& inputs() const { return inputs_; }

private:
    struct Content {
        std::shared_ptr<const ui::Layout> layout;
        std::optional<DeployedLayout> deployed;
        std::vector<std::filesystem::path> files;  // to watch
    };

    void start(Time now);
    void load(std::optional<DeployedLayout> deployed, ui::AssetCheck asset_check, Time now);
    void stand_in(const BadInput& bad, Time now);
    void adopt(std::shared_ptr<const ui::Layout> layout, Time now);

    std::filesystem::path file_;
    SignOptions options_;
    StartupFallback fallback_{file_, options_.state};
    FileWatcher watcher_;
    SourceStore sources_;
    Content shown_;
    Content before_;
    bool quiet_ = false;
    std::optional<OutputManager> output_manager_;
    std::optional<InputController> input_controller_;
    ui::SceneInputs inputs_{.time_is_valid = false, .live = true};
    std::vector<Problem> problems_;
};

}  // namespace vitrine::runtime
