#include "runtime/cli/common.h"

#include <nlohmann/json.hpp>

#include "base/log.h"
#include "base/strings.h"
#include "runtime/loop/event_loop.h"
#include "runtime/output/output_manager.h"
#include "runtime/sources/store.h"

namespace vitrine::runtime {

std::shared_ptr<const ui::Layout> load_sign(const Arguments& arguments,
                                            ui::AssetCheck asset_check) {
    std::vector<std::filesystem::path> files;
    std::shared_ptr<const ui::Layout> layout = ui::load_layout(arguments.file, asset_check, &files);
    for (const std::filesystem::path& file : files) {
        if (std::error_code ignored; equivalent(file, arguments.output, ignored)) {
            throw BadInput({}, fmt::format("-o: {} is one of the layout's own files",
                                           quote(arguments.output)));
        }
    }
    log_problems(layout->warnings);
    return layout;
}

std::optional<Time> time_argument(const Arguments& arguments) {
    const std::optional<Time> time = ui::parse_rfc3339(arguments.at);
    if (!time && !arguments.at.empty()) {
        throw BadInput({},
                       fmt::format("--at: expected an RFC 3339 time with its offset, such as "
                                   "2026-03-14T09:30:00Z or 2026-03-14T09:30:00+01:00, found {}",
                                   quote(arguments.at)));
    }
    return time;
}

Time time_or_now(const Arguments& arguments) {
    return time_argument(arguments).value_or(system_time());
}

std::optional<Duration> parse_duration_flag(const std::string& typed, const char* flag) {
    const std::optional<Duration> duration = ui::parse_duration(typed);
    if (!duration && !typed.empty()) {
        throw BadInput({}, fmt::format("{}: expected a duration such as 500ms, 10s or 2h, found {}",
                                       flag, quote(typed)));
    }
    return duration;
}

std::optional<Duration> duration_argument(const Arguments& arguments, const char* flag) {
    return parse_duration_flag(arguments.duration, flag);
}

yaml::Json assignments_in(const std::vector<std::string>& words) {
    yaml::Json object = yaml::Json::object();
    for (const std::string& word : words) {
        const size_t sign = word.find('=');
        const std::string name = word.substr(0, sign);
        if (name.empty() || !std::all_of(name.begin(), name.end(), ui::is_word_letter)) {
            throw BadInput(
                {}, fmt::format("expected NAME=VALUE, found {}; put a value with spaces in quotes",
                                quote(word)));
        }
        object[name] = sign == std::string::npos ? yaml::Json() : yaml::Json(word.substr(sign + 1));
    }
    return object;
}

std::filesystem::path data_folder() {
    const std::filesystem::path bin = std::filesystem::read_symlink("/proc/self/exe").parent_path();
    return (bin / VITRINE_BIN_TO_DATA).lexically_normal();
}

std::filesystem::path cache_folder(const Arguments& arguments) {
    return arguments.cache.empty() ? default_cache_folder()
                                   : std::filesystem::path(arguments.cache);
}

ui::SceneInputs read_inputs(const ui::Layout& layout, const Arguments& arguments, Servers servers) {
    SourceStore store(cache_folder(arguments));
    store.set_layout(layout, time_or_now(arguments));
    if (std::vector<Problem> errors = store.take_errors(); !errors.empty()) {
        throw BadInput(std::move(errors));
    }
    if (servers == Servers::ask) {
        store.download_now(time_or_now(arguments));
    }
    log_problems(store.take_errors());
    log_problems(store.take_warnings());
    return {store.data()};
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

void draw_once(ui::Scene& scene, const Arguments& arguments, const ui::SceneInputs& inputs) {
    scene.advance_to(time_or_now(arguments), inputs);
    log_problems(scene.take_notes());
    if (std::vector<Problem> problems = scene.take_problems(); !problems.empty()) {
        throw BadInput(std::move(problems));
    }
}

void print_json(const yaml::Json& json) {
    fmt::print("{}\n", json.dump(2, ' ', false, yaml::Json::error_handler_t::replace));
}

}  // namespace vitrine::runtime
