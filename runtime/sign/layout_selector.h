#pragma once

#include "base/file_watcher.h"
#include "runtime/loop/event_loop.h"
#include "runtime/sign/startup_fallback.h"

namespace vitrine::runtime {

// A layout that came over the network, and is shown in place of a sign's own file.
struct DeployedLayout {
    std::filesystem::path file;
    std::shared_ptr<const AccessPolicy> access_policy;
    std::string id;
    std::string description;
};

// Chooses and loads the layout that a sign shows. At the start it takes the first of these that
// loads: the deployed layout, the sign's own file, the last good copy of that file, and the error
// screen. After that, a layout that fails to load leaves the current one in place.
class LayoutSelector : NonCopyable {
public:
    // Without a `state` folder there is no fallback, and a broken file throws BadInput. `tile` is
    // this sign's part of a wall, in place of the one that the layout's first display names.
    LayoutSelector(std::filesystem::path file, const std::filesystem::path& state,
                   std::optional<Point> tile, const std::optional<DeployedLayout>& deployed);

    // It is another object after each change.
    [[nodiscard]] const std::shared_ptr<const ui::Layout>& layout() const {
        return current_.layout;
    }
    [[nodiscard]] const std::optional<DeployedLayout>& deployed() const {
        return current_.deployed;
    }

    // Returns a phrase such as "sign.yaml" or "the last good copy of sign.yaml".
    [[nodiscard]] std::string describe() const;

    // Why the files, as they are now, cannot be shown. `failure` is the first problem, or empty.
    [[nodiscard]] const std::vector<Problem>& problems() const { return problems_; }
    [[nodiscard]] std::string failure() const;

    // Loads the files again. If they are broken, it logs why.
    void reload();

    // Changes to a deployed layout, or without one to the sign's own file. If that is broken, it
    // throws BadInput and changes nothing.
    void select(std::optional<DeployedLayout> deployed);
    void undo_select();

    // Call this once the layout is on screen, which makes it the last good one.
    void on_shown() { fallback_.on_shown(); }

    // Has the loop reload the layout when its files change, or the addresses on the error screen.
    void attach(EventLoop& loop);

private:
    struct Selection {
        std::shared_ptr<const ui::Layout> layout;
        std::optional<DeployedLayout> deployed;
        std::vector<std::filesystem::path> files;  // These are watched.
    };

    [[nodiscard]] bool try_deployed(const DeployedLayout& deployed);
    void load(std::optional<DeployedLayout> deployed, ui::AssetCheck asset_check);
    void check_videos(const ui::Layout& loaded, bool is_deployed);

    std::filesystem::path file_;
    std::optional<Point> tile_;
    StartupFallback fallback_;
    FileWatcher watcher_;
    Selection current_;
    Selection previous_;
    std::vector<Problem> problems_;
};

}  // namespace vitrine::runtime
