#include "runtime/doctor/display_test.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "base/file.h"
#include "base/strings.h"
#include "base/temporary_folder.h"
#include "runtime/doctor/subcommand.h"

namespace vitrine::runtime {
namespace {

using PassJson = nlohmann::ordered_json;

// This covers starting Vulkan and compiling shaders on a slow board.
constexpr std::chrono::seconds time_to_start{60};

// What the display controller was asked to do, over all commits.
struct CommitSummary {
    int commits = 0;
    size_t most_planes = 0;
    int scaled = 0;       // commits in which a plane scaled
    int translucent = 0;  // commits in which a plane had an alpha below 1
    int partial = 0;      // commits that declared damage to only a part of a plane

    void add(const PassJson& planes) {
        const auto area = [](const PassJson& rect) {
            return rect.at(2).get<int64_t>() * rect.at(3).get<int64_t>();
        };
        const auto any_plane = [&](auto holds) {
            return std::any_of(planes.begin(), planes.end(), holds) ? 1 : 0;
        };
        ++commits;
        most_planes = std::max(most_planes, planes.size());
        scaled += any_plane(
            [&](const PassJson& plane) { return area(plane.at("src")) != area(plane.at("dst")); });
        translucent +=
            any_plane([](const PassJson& plane) { return plane.value("alpha", 1.0) < 1; });
        partial += any_plane([&](const PassJson& plane) {
            int64_t damaged = 0;
            for (const PassJson& rect : plane.at("damage")) {
                damaged += area(rect);
            }
            return damaged > 0 && damaged < area(plane.at("src"));
        });
    }
};

// A process that crashed may have left half a line.
CommitSummary summarise_commits(const std::string& file) {
    CommitSummary summary;
    std::ifstream lines(file);
    for (std::string line; std::getline(lines, line);) {
        if (const PassJson commit = PassJson::parse(line, nullptr, false); commit.is_object()) {
            summary.add(commit.at("planes"));
        }
    }
    return summary;
}

template <class Input>
PassJson object_in(Input&& input) {
    PassJson json = PassJson::parse(std::forward<Input>(input), nullptr, false);
    return json.is_object() ? json : PassJson::object();
}

SubcommandResult run_in(const TestPass& pass, std::vector<std::string> arguments,
                        std::chrono::seconds limit = time_to_start) {
    arguments.insert(arguments.end(), pass.flags.begin(), pass.flags.end());
    return run_subcommand(std::move(arguments), pass.variables, limit);
}

std::string titled_pattern(const std::filesystem::path& pattern, const std::string& title) {
    std::string layout;
    try {
        layout = read_file(pattern, 1);
    } catch (const FileError& error) {
        throw std::runtime_error(fmt::format("cannot read {}: {}", pattern.string(), error.what()));
    }
    constexpr std::string_view untitled = "\"Test pattern\"";
    if (const size_t place = layout.rfind(untitled); place != std::string::npos) {
        layout.replace(place, untitled.size(), PassJson(title).dump());
    }
    return layout;
}

// Returns why the board has no such path, or nothing if it has.
std::optional<std::string> why_unavailable(const TestPass& pass, const SubcommandResult& listing) {
    if (!listing.failure.empty()) {
        return listing.log.empty() ? "listing the displays " + listing.failure : listing.log.back();
    }
    if (!pass.variables.empty() && object_in(listing.output).value("buffers", "") != pass.name) {
        return "this GPU and display have no such path";
    }
    return std::nullopt;
}

Finding judge(const TestPass& pass, const SubcommandResult& run, const PassJson& stats,
              const CommitSummary& summary) {
    // A lack of memory causes the other faults that are logged around it.
    const auto shortage = std::ranges::find_if(run.log, [](const std::string& line) {
        return line.find("(CMA) ran out") != std::string::npos;
    });
    if (shortage != run.log.end()) {
        return {run.failure.empty() ? Finding::Verdict::warning : Finding::Verdict::failed,
                pass.name, "there is too little scanout memory (CMA) for the pattern", *shortage};
    }

    const std::string last_words = run.log.empty() ? "" : ": " + run.log.back();
    if (!run.failure.empty()) {
        return {Finding::Verdict::failed, pass.name, "the pattern " + run.failure + last_words};
    }
    if (const int recoveries = stats.value("recoveries", 0); recoveries > 0) {
        return {Finding::Verdict::failed, pass.name,
                fmt::format("the screen was lost {} time(s){}", recoveries, last_words)};
    }

    // The first frame is not counted in `frames`. Without the layer, no commits are recorded.
    std::string figures = fmt::format("{} frames", stats.value("frames", 0) + 1);
    if (summary.commits > 0) {
        figures +=
            fmt::format(" on {} plane(s); scaling by {}; {} partial update(s)", summary.most_planes,
                        summary.scaled > 0 ? "a plane" : "painting", summary.partial);
    }

    // A sound pass logs nothing else. A line tells of a refused plane or a lesser buffer path.
    return {run.log.empty() ? Finding::Verdict::ok : Finding::Verdict::warning, pass.name, figures,
            run.log.empty() ? "" : run.log.front()};
}

}  // namespace

std::vector<TestPass> test_passes(std::string_view renderer, bool no_layer) {
    if (no_layer) {
        return {{"driver", "Vulkan, by the driver alone", {"--renderer", "vulkan", "--no-layer"}}};
    }
    std::vector<TestPass> passes;
    if (renderer != "cpu") {
        for (const std::string path : {"dma-buf", "host-pointer", "copy"}) {
            passes.push_back({path,
                              "Vulkan, " + path + " path",
                              {"--renderer", "vulkan"},
                              {"VITRINE_BUFFERS=" + path}});
        }
    }
    if (renderer != "vulkan") {
        passes.push_back({"cpu", "CPU renderer", {"--renderer", "cpu"}});
    }
    return passes;
}

PassResult run_pass(const TestPass& pass, const std::filesystem::path& pattern, Duration duration) {
    const SubcommandResult listing = run_in(pass, {"displays", "--json"});
    if (const std::optional<std::string> reason = why_unavailable(pass, listing)) {
        return {{listing.failure.empty() ? Finding::Verdict::ok : Finding::Verdict::warning,
                 pass.name, "not tried: " + *reason},
                false,
                {{"log", listing.log}}};
    }

    const TemporaryFolder scratch;
    const std::filesystem::path& folder = scratch.path();
    const std::string layout = folder / "pattern.yaml";
    replace_file(layout, titled_pattern(pattern, pass.title));

    // A fixed time makes the counter start at 00, whether or not the board's clock is set.
    const std::string start = "2026-01-01T12:00:00Z";
    const auto milliseconds = std::chrono::ceil<std::chrono::milliseconds>(duration);
    const SubcommandResult plan = run_in(pass, {"plan", layout, "--json", "--at", start});
    SubcommandResult run =
        run_in(pass,
               {"run", layout, "--at", start, "--for", fmt::format("{}ms", milliseconds.count()),
                "--stats", folder / "stats.json", "--capture", folder / "capture", "--cache",
                folder / "cache"},
               time_to_start + std::chrono::ceil<std::chrono::seconds>(duration));

    // Every run says in which mode it is showing, which the report states elsewhere.
    std::erase_if(run.log, [](const std::string& line) {
        return line.find(": showing at ") != std::string::npos;
    });

    const PassJson stats = object_in(std::ifstream(folder / "stats.json"));
    const CommitSummary summary = summarise_commits(folder / "capture/commits.jsonl");
    return {judge(pass, run, stats, summary),
            true,
            {{"milliseconds", milliseconds.count()},
             {"commits",
              {{"all", summary.commits},
               {"most_planes", summary.most_planes},
               {"with_scaling", summary.scaled},
               {"with_plane_alpha", summary.translucent},
               {"with_partial_damage", summary.partial}}},
             {"stats", stats},
             {"plan", object_in(plan.output)},
             {"displays", object_in(listing.output)},
             {"log", run.log}}};
}

}  // namespace vitrine::runtime
