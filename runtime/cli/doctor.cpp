#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/environment.h"
#include "base/strings.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"
#include "runtime/cli/renderers.h"
#include "runtime/doctor/checks.h"

namespace vitrine::runtime {
namespace {

struct DoctorFlags {
    DisplayFlags display;
    bool json = false;
};

bool has_failed(const Finding& finding) {
    return finding.verdict == Finding::Verdict::failed;
}

std::string_view verdict_of(const Finding& finding) {
    if (has_failed(finding)) {
        return "failed";
    }
    return finding.verdict == Finding::Verdict::ok ? "ok" : "warning";
}

Findings examine_board(const DoctorFlags& flags) {
    // The flags are read back from the layer's variables, which may also have been set by hand.
    RendererFailover renderers = choose_renderers(flags.display, {});
    Findings findings = environment_variable("VITRINE_PANEL").empty()
                            ? check_cards(environment_variable("VITRINE_DEVICE"))
                            : Findings();

    const Findings display =
        check_display([&] { return renderers.open(); },
                      std::none_of(findings.begin(), findings.end(), has_failed));
    findings.insert(findings.end(), display.begin(), display.end());
    findings.push_back(check_fonts());
    findings.push_back(check_clock());
    return findings;
}

void print_findings(const Findings& findings) {
    for (const Finding& finding : findings) {
        fmt::print("{:<8} {:<11} {}\n", verdict_of(finding), finding.subject,
                   escape_controls(finding.detail));
        if (!finding.remedy.empty()) {
            fmt::print("{:<20} {}\n", "", finding.remedy);
        }
    }
}

yaml::Json findings_as_json(const Findings& findings) {
    yaml::Json json = yaml::Json::array();
    for (const Finding& finding : findings) {
        json.push_back({{"subject", finding.subject},
                        {"verdict", verdict_of(finding)},
                        {"detail", finding.detail},
                        {"remedy", finding.remedy}});
    }
    return json;
}

void doctor_command(const DoctorFlags& flags) {
    const Findings findings = examine_board(flags);
    if (flags.json) {
        print_json(findings_as_json(findings));
    } else {
        print_findings(findings);
    }
    if (std::any_of(findings.begin(), findings.end(), has_failed)) {
        std::fflush(stdout);
        throw std::runtime_error("this board cannot show a sign until what failed is mended");
    }
}

}  // namespace

void add_doctor_command(CLI::App& app) {
    const auto [command, flags] =
        add_command(app,
                    {"doctor", "Say what keeps this board from showing a sign, and how to mend it",
                     "vitrine doctor"},
                    doctor_command);
    add_display_flags(command, flags.display);
    add_json_flag(command, flags.json);
}

}  // namespace vitrine::runtime
