#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/environment.h"
#include "base/file.h"
#include "base/strings.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"
#include "runtime/cli/renderers.h"
#include "runtime/doctor/checks.h"
#include "runtime/doctor/report.h"
#include "runtime/doctor/video_check.h"
#include "runtime/doctor/web_check.h"

namespace vitrine::runtime {
namespace {

constexpr std::chrono::seconds usual_pass_duration{4};

struct DoctorFlags {
    DisplayFlags display;
    bool json = false;
    bool test = false;
    std::string output = "vitrine-report.json";
    std::string duration;
};

bool any_failed(const Findings& findings) {
    return std::any_of(findings.begin(), findings.end(), std::mem_fn(&Finding::has_failed));
}

Findings examine_board(const DoctorFlags& flags) {
    // The flags are read back from the layer's variables, which may also have been set by hand.
    RendererFailover renderers = choose_renderers(flags.display, {});
    Findings findings = environment_variable("VITRINE_PANEL").empty()
                            ? check_cards(environment_variable("VITRINE_DEVICE"))
                            : Findings();

    const Findings display = check_display([&] { return renderers.open(); }, !any_failed(findings));
    findings.insert(findings.end(), display.begin(), display.end());
    findings.push_back(check_fonts());
    findings.push_back(check_clock());
    findings.push_back(check_video());
    findings.push_back(check_web());
    return findings;
}

void print_findings(const Findings& findings) {
    for (const Finding& finding : findings) {
        fmt::print("{:<8} {:<12} {}\n", finding.verdict_name(), finding.subject,
                   escape_controls(finding.detail));
        if (!finding.remedy.empty()) {
            fmt::print("{:<21} {}\n", "", escape_controls(finding.remedy));
        }
    }
    std::fflush(stdout);
}

yaml::Json findings_as_json(const Findings& findings) {
    yaml::Json json = yaml::Json::array();
    for (const Finding& finding : findings) {
        json.push_back({{"subject", finding.subject},
                        {"verdict", finding.verdict_name()},
                        {"detail", finding.detail},
                        {"remedy", finding.remedy}});
    }
    return json;
}

// Shows the pattern if the checks allow it, and writes the report either way. The findings of the
// passes are added to `findings`, and printed as they come.
void test_display(const DoctorFlags& flags, Duration duration, Findings& findings) {
    const Findings checks = findings;
    const bool display_is_free =
        std::none_of(checks.begin(), checks.end(), [](const Finding& finding) {
            const bool in_use =
                finding.subject == "master" && finding.verdict != Finding::Verdict::ok;
            return in_use || (finding.has_failed() && finding.subject != "vulkan");
        });
    const auto add = [&](const Finding& finding) {
        findings.push_back(finding);
        if (!flags.json) {
            print_findings({finding});
        }
    };

    std::vector<PassResult> results;
    for (const TestPass& pass : test_passes(flags.display.renderer, flags.display.no_layer)) {
        if (display_is_free) {
            results.push_back(
                run_pass(pass, data_folder() / "vitrine/test_pattern.yaml", duration));
            add(results.back().finding);
        }
    }
    if (std::none_of(results.begin(), results.end(), std::mem_fn(&PassResult::was_shown))) {
        add({Finding::Verdict::failed, "pattern", "it could not be shown, for the reasons above"});
    }

    replace_file(flags.output, board_report(checks, results));
    add({Finding::Verdict::ok, "report", "written to " + flags.output});
}

void doctor_command(const DoctorFlags& flags) {
    const Duration duration =
        parse_duration_flag(flags.duration, "--for").value_or(usual_pass_duration);
    Findings findings = examine_board(flags);
    const bool checks_failed = any_failed(findings);
    if (!flags.json) {
        print_findings(findings);
    }
    if (flags.test) {
        test_display(flags, duration, findings);
    }
    if (flags.json) {
        print_json(findings_as_json(findings));
    }
    if (any_failed(findings)) {
        std::fflush(stdout);
        throw std::runtime_error(checks_failed
                                     ? "this board cannot show a sign until what failed is mended"
                                     : "the display test failed");
    }
}

}  // namespace

void add_doctor_command(CLI::App& app) {
    const auto [command, flags] =
        add_command(app,
                    {"doctor", "Say what keeps this board from showing a sign, and how to mend it",
                     "vitrine doctor --test"},
                    doctor_command);
    add_display_flags(command, flags.display);
    add_json_flag(command, flags.json);
    CLI::Option* const test = command.add_flag(
        "--test", flags.test,
        "Also show a test pattern through each buffer path, and write a report on the board");
    command
        .add_option("-o,--output", flags.output,
                    "Where to write the report. Default: vitrine-report.json")
        ->type_name("FILE")
        ->needs(test);
    command
        .add_option("--for", flags.duration,
                    "How long each buffer path shows the pattern. Default: 4s")
        ->type_name("DURATION")
        ->needs(test);
}

}  // namespace vitrine::runtime
