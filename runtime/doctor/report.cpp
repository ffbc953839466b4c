#include "runtime/doctor/report.h"

#include <glib.h>
#include <sys/utsname.h>

#include <fstream>

#include "base/owned.h"
#include "base/strings.h"
#include "runtime/doctor/redaction.h"
#include "runtime/doctor/subcommand.h"

namespace vitrine::runtime {
namespace {

using ReportJson = nlohmann::ordered_json;

constexpr std::chrono::seconds time_to_answer{60};

// A device tree's strings end with a zero byte.
std::string first_line_of(const char* file) {
    std::string line;
    std::getline(std::ifstream(file), line);
    return std::string(trim(line.substr(0, line.find('\0'))));
}

ReportJson describe_machine() {
    std::string model = first_line_of("/proc/device-tree/model");
    if (model.empty()) {
        model = trim(first_line_of("/sys/class/dmi/id/sys_vendor") + ' ' +
                     first_line_of("/sys/class/dmi/id/product_name"));
    }
    utsname kernel{};
    uname(&kernel);
    const Owned<char, g_free> distribution(g_get_os_info("PRETTY_NAME"));
    return {{"model", model},
            {"architecture", kernel.machine},
            {"kernel", kernel.release},
            {"system", distribution ? distribution.get() : ""}};
}

// The clock's detail gives the time zone away, and the master's names other programs.
ReportJson describe_finding(const Finding& finding) {
    ReportJson json{{"subject", finding.subject}, {"verdict", finding.verdict_name()}};
    if (finding.subject != "clock" && finding.subject != "master") {
        json["detail"] = finding.detail;
    }
    return json;
}

// Returns the lines that a command prints, or else those that say why it failed.
ReportJson lines_from(const std::vector<std::string>& arguments) {
    const SubcommandResult result = run_subcommand(arguments, {}, time_to_answer);
    if (!result.failure.empty()) {
        return {{"failure", result.failure}, {"log", result.log}};
    }
    return split(trim(result.output), '\n');
}

void redact_all(ReportJson& report) {
    const std::vector<std::string> words = private_words();
    for (std::vector<ReportJson*> pending{&report}; !pending.empty();) {
        ReportJson& json = *pending.back();
        pending.pop_back();
        if (json.is_string()) {
            json = redact(json.get<std::string>(), words);
        } else if (json.is_structured()) {
            for (ReportJson& part : json) {
                pending.push_back(&part);
            }
        }
    }
}

}  // namespace

std::string board_report(const Findings& checks, const std::vector<PassResult>& passes) {
    ReportJson report{
        {"report_version", 1},           {"vitrine", VITRINE_VERSION},
        {"machine", describe_machine()}, {"checks", ReportJson::array()},
        {"passes", ReportJson::array()}, {"profile", lines_from({"displays", "--profile"})}};
    for (const Finding& finding : checks) {
        report["checks"].push_back(describe_finding(finding));
    }
    for (const PassResult& pass : passes) {
        ReportJson json = describe_finding(pass.finding);
        json["shown"] = pass.was_shown;
        json.update(pass.details);
        report["passes"].push_back(std::move(json));
    }
    redact_all(report);
    return report.dump(2, ' ', false, ReportJson::error_handler_t::replace) + '\n';
}

}  // namespace vitrine::runtime
