#include <fmt/core.h>

#include "runtime/doctor/cma.h"
#include "runtime/doctor/redaction.h"
#include "tests/support/check.h"
#include "tests/support/files.h"

namespace vitrine::test {
namespace {

std::optional<runtime::Finding> cma_finding(int total_mib, int free_mib, Extent screen,
                                            const char* device = "/dev/dri/card1 (vc4)") {
    return runtime::check_cma(
        fmt::format(
            "MemTotal:        3885584 kB\nCmaTotal:       {:8} kB\nCmaFree:        {:8} kB\n",
            total_mib * 1024, free_mib * 1024),
        {.device = device, .displays = {{.name = "HDMI-A-1", .modes = {{screen, 60'000}}}}});
}

TEST_CASE("doctor names CMA as the cause, with the size that would do") {
    using Verdict = runtime::Finding::Verdict;
    const runtime::Finding too_small = cma_finding(64, 30, {3840, 2160}).value();
    CHECK(too_small.verdict == Verdict::warning);
    CHECK(contains(too_small.detail, "CMA is too small"));
    CHECK(contains(too_small.detail, "3840x2160 needs 64 MiB"));
    CHECK(contains(too_small.remedy, "`cma=192M`"));

    CHECK(cma_finding(64, 50, {1920, 1080}).value().verdict == Verdict::ok);
    CHECK(contains(cma_finding(64, 10, {1920, 1080}).value().detail, "nearly used up"));
}

TEST_CASE("doctor says nothing of CMA where the display does not use it") {
    CHECK_FALSE(cma_finding(0, 0, {3840, 2160}));
    CHECK_FALSE(cma_finding(16, 16, {3840, 2160}, "/dev/dri/card0 (i915)"));
    CHECK_FALSE(cma_finding(16, 16, {3840, 2160}, "virtual panel rpi4"));
}

TEST_CASE("a report's text loses what is private") {
    const std::initializer_list<std::pair<const char*, const char*>> cases{
        {"cannot open /home/jane doe/sign.yaml: denied", "cannot open <path>: denied"},
        {"panel '~/My Panels/a.yaml' and './b/c'", "panel '<path>' and '<path>'"},
        {"VK_ICD_FILENAMES=/opt/acme/icd.json", "VK_ICD_FILENAMES=<path>"},
        {"at 192.168.1.20.", "at <address>."},
        {"dc:a6:32:01:02:03 fe80::1c2:3 up", "<address> <address> up"},
        {"see https://user:pw@example.org/x or jo@example.org", "see <address> or <address>"},
        {"6.12.1-Lobby-3 on lobby-3", "6.12.1-<name> on <name>"},
        {"serial 10000000a+b", "serial <name>"},
    };
    for (const auto& [text, expected] : cases) {
        CHECK(runtime::redact(text, {"lobby-3", "10000000a+b"}) == expected);
    }
}

TEST_CASE("a report's text keeps what describes the board") {
    for (const char* text : {"/dev/dri/card1 (vc4)", "1920x1080@59.94", "scales 1/8 to 8",
                             "Debian GNU/Linux 13", "6.12.47+rpt-rpi-v8", "12:00:00", "lobby-30",
                             "llvmpipe (LLVM 15.0.6, 256 bits)", "V3D 4.2.14.0", "V3D 7.1.10.2"}) {
        CHECK(runtime::redact(text, {"lobby-3"}) == text);
    }
}

}  // namespace
}  // namespace vitrine::test
