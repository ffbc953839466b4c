#include "runtime/cli/common.h"

#include <nlohmann/json.hpp>

#include "base/log.h"
#include "base/strings.h"
#include "runtime/output/output_manager.h"
#include "runtime/sources/store.h"

namespace vitrine::runtime {

std::shared_ptr<const ui::Layout> load_sign(const LayoutFlags& flags, ui::AssetCheck asset_check,
                                            const std::string& output) {
    std::vector<std::filesystem::path> files;
    std::shared_ptr<const ui::Layout> layout = ui::load_layout(flags.file, asset_check, &files);
    for (const std::filesystem::path& file : files) {
        if (std::error_code ignored; equivalent(file, output, ignored)) {
            throw BadInput({},
                           fmt::format("-o: {} is one of the layout's own files", quote(output)));
        }
    }
    log_problems(layout->warnings);
    return layout;
}

std::filesystem::path data_folder() {
    const std::filesystem::path bin = std::filesystem::read_symlink("/proc/self/exe").parent_path();
    return (bin / VITRINE_BIN_TO_DATA).lexically_normal();
}

ui::SceneInputs read_inputs(const ui::Layout& layout, const LayoutFlags& flags, Servers servers) {
    SourceStore store(flags.cache_folder());
    store.set_layout(layout, flags.time_or_now());
    if (std::vector<Problem> errors = store.take_errors(); !errors.empty()) {
        throw BadInput(std::move(errors));
    }
    if (servers == Servers::ask) {
        store.download_now(flags.time_or_now());
    }
    log_problems(store.take_errors());
    log_problems(store.take_warnings());

    const auto assets = std::make_shared<AssetStore>(flags.cache_folder());
    assets->set_layout(std::make_shared<const ui::Layout>(layout));
    return {.data = store.data(),
            .assets = assets,
            .web = servers == Servers::ask ? std::make_shared<ui::WebContext>(flags.cache_folder())
                                           : nullptr};
}

ProbeResult probe_or_fail(Renderer& renderer) {
    ProbeResult probe = renderer.probe();
    if (probe.state == ProbeResult::State::no_device) {
        throw NoDisplay(probe);
    }
    if (probe.state == ProbeResult::State::held) {
        log("another program holds {}, so whether its planes can move, crop or scale cannot be "
            "tested",
            probe.device);
    }
    return probe;
}

void draw_once(ui::Scene& scene, const LayoutFlags& flags, ui::SceneInputs inputs,
               Servers servers) {
    const Time now = flags.time_or_now();
    scene.advance_to(now, inputs);

    // A picture that arrives may move others onto the page.
    const auto assets = std::dynamic_pointer_cast<AssetStore>(inputs.assets);
    while (assets && servers == Servers::ask) {
        assets->download_now(now, inputs.data);
        if (std::exchange(inputs.assets_revision, assets->revision()) == assets->revision()) {
            break;
        }
        scene.advance_to(now, inputs);
    }
    log_problems(scene.take_notes());
    if (std::vector<Problem> problems = scene.take_problems(); !problems.empty()) {
        throw BadInput(std::move(problems));
    }
}

void print_json(const yaml::Json& json) {
    fmt::print("{}\n", json.dump(2, ' ', false, yaml::Json::error_handler_t::replace));
}

}  // namespace vitrine::runtime
