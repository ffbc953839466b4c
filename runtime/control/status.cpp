#include "runtime/control/status.h"

#include <fmt/core.h>

namespace vitrine::runtime {
namespace {

// Lists the sources by name. The outer layout's source wins over a screen's of the same name.
std::map<std::string, ui::SourceState> states_of_sources(const Sign& sign) {
    std::map<std::string, ui::SourceState> states;
    for (const ui::Source* source : sign.layout()->all_sources()) {
        if (const auto found = sign.inputs().data->find(source->id);
            found != sign.inputs().data->end()) {
            states.emplace(source->name, found->second);
        }
    }
    return states;
}

Json or_null(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

Json videos_of(const ui::Scene& scene) {
    Json videos = Json::array();
    for (const auto& [name, details] : scene.videos().status()) {
        videos.push_back({{"name", name},
                          {"decoder", or_null(details.decoder.name)},
                          {"hardware", details.decoder.is_hardware},
                          {"hardware_failure", or_null(details.hardware_failure)}});
    }
    return videos;
}

std::string label_value(std::string_view text) {
    std::string escaped;
    for (const char letter : text) {
        escaped += letter == '\\' || letter == '"' || letter == '\n' ? "\\" : "";
        escaped += letter == '\n' ? 'n' : letter;
    }
    return escaped;
}

std::string metric_heading(std::string_view name, std::string_view meaning) {
    return fmt::format("# HELP vitrine_{0} {1}\n# TYPE vitrine_{0} {2}\n", name, meaning,
                       name.ends_with("_total") ? "counter" : "gauge");
}

template <class Number>
std::string metric(std::string_view name, Number value, std::string_view meaning) {
    return metric_heading(name, meaning) + fmt::format("vitrine_{} {}\n", name, value);
}

}  // namespace

Json brief_status(const Sign& sign, const Deployer& deployer) {
    Json screens = Json::array();
    for (const Output& output : sign.output_manager().outputs()) {
        if (output.assignment()) {
            screens.push_back({{"connector", output.assignment()->display.name},
                               {"mode", to_string(output.assignment()->request.mode)},
                               {"on", output.lit_scene() != nullptr}});
            if (const ui::Scene* scene = output.lit_scene(); scene && !videos_of(*scene).empty()) {
                screens.back()["videos"] = videos_of(*scene);
            }
            if (const auto& brightness = output.devices().brightness().state()) {
                screens.back()["brightness"] = {{"level", brightness->level},
                                                {"method", name_of(brightness->method)}};
            }
            if (const std::string problem = output.memory_shortage().problem(); !problem.empty()) {
                screens.back()["problem"] = problem;
            }
        }
    }
    const std::vector<Problem> current = sign.problems();
    Json problems = Json::array();
    for (const Problem& problem : current) {
        problems.push_back(problem.text());
    }
    Json status{{"showing", sign.describe()}, {"problem", or_null(summary_of(current))},
                {"problems", problems},       {"renderer", sign.output_manager().renderer_name()},
                {"screens", screens},         {"bundle", nullptr},
                {"deployment", nullptr}};
    for (const cec::TvStatus& tv : sign.output_manager().tvs()) {
        status["tvs"].push_back({{"connector", or_null(tv.connector)},
                                 {"adapter", or_null(tv.adapter)},
                                 {"power", name_of(tv.power)},
                                 {"on_our_input", tv.is_active_source},
                                 {"problem", or_null(tv.problem)}});
    }
    if (const std::optional<Release>& release = deployer.current()) {
        status["bundle"] = {{"id", release->id}, {"serial", release->serial}};
    }
    if (const Progress& progress = deployer.progress(); !progress.state.empty()) {
        status["deployment"] = {{"id", progress.id},
                                {"state", progress.state},
                                {"percent", progress.percent},
                                {"error", or_null(progress.error)}};
    }
    return status;
}

Json full_status(const Sign& sign, const Deployer& deployer) {
    Json status = brief_status(sign, deployer);
    Json& sources = status["sources"] = Json::object();
    for (const auto& [name, state] : states_of_sources(sign)) {
        sources[name] = {{"rows", state.table ? state.table->rows.size() : 0},
                         {"updated", or_null(state.table ? timestamp(state.updated) : "")},
                         {"failing", state.failing}};
    }
    const ui::RemoteOverrides& overrides = *sign.inputs().overrides;
    status["variables"] = overrides.variables;
    status["page"] = or_null(overrides.page.name);
    status["message"] = or_null(overrides.message);
    status["power"] = !overrides.power ? "auto" : (*overrides.power ? "on" : "off");
    status["counts"] = counts_of(sign.output_manager().stats());
    return status;
}

Json counts_of(const Stats& stats) {
    return {{"frames", stats.frames},
            {"pixels_painted", stats.pixels_painted},
            {"pixels_presented", stats.pixels_presented},
            {"pixels_in_full", stats.pixels_in_full},
            {"missed_refreshes", stats.missed_refreshes},
            {"scanout_bytes", stats.scanout_bytes},
            {"recoveries", stats.recoveries}};
}

std::string metrics_of(const Sign& sign, const LoopTimes& loop, Time now) {
    const Stats& stats = sign.output_manager().stats();
    std::string text =
        metric("frames_total", stats.frames, "Frames presented after the first.") +
        metric("pixels_painted_total", stats.pixels_painted, "Pixels painted in them.") +
        metric("pixels_presented_total", stats.pixels_presented, "Pixels sent as changed.") +
        metric("missed_refreshes_total", stats.missed_refreshes,
               "Refreshes without a frame, while something moved.") +
        metric("recoveries_total", stats.recoveries, "Restarts of a screen or the renderer.") +
        metric("idle_seconds_total", loop.asleep.count(), "Time that the loop has slept.") +
        metric("idle_ratio", loop.running.count() > 0 ? loop.asleep / loop.running : 0,
               "That, as a share of the time since the start.") +
        metric("problems", sign.problems().size(), "Current faults, which the status lists.") +
        metric("layout_broken", sign.failure().empty() ? 0 : 1,
               "Whether the layout as saved cannot be shown.");

    std::string ages = metric_heading("source_age_seconds",
                                      "Since a source's rows were last known to be current.");
    std::string failures =
        metric_heading("source_failing", "Whether the last attempt to read a source failed.");
    for (const auto& [name, state] : states_of_sources(sign)) {
        const std::string labels = fmt::format("{{source=\"{}\"}}", label_value(name));
        if (state.table) {
            ages += fmt::format("vitrine_source_age_seconds{} {}\n", labels,
                                std::chrono::duration<double>(now - state.updated).count());
        }
        failures += fmt::format("vitrine_source_failing{} {}\n", labels, state.failing ? 1 : 0);
    }
    return text + ages + failures;
}

}  // namespace vitrine::runtime
