#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>

#include "base/time.h"
#include "runtime/doctor/finding.h"

// Shows the test pattern of `vitrine doctor --test`, once for each way that pixels can take to the
// screen.
namespace vitrine::runtime {

struct TestPass {
    std::string name;  // "dma-buf", "host-pointer", "copy", "driver" or "cpu"
    std::string title;
    std::vector<std::string> flags;      // for `vitrine run`
    std::vector<std::string> variables;  // "NAME=value"
};

struct PassResult {
    Finding finding;
    bool was_shown = false;
    nlohmann::ordered_json details;  // for the report
};

// The passes that suit the values of --renderer and --no-layer.
[[nodiscard]] std::vector<TestPass> test_passes(std::string_view renderer, bool no_layer);

// `pattern` is the path of the pattern's layout. The display is that of the VITRINE_* variables.
[[nodiscard]] PassResult run_pass(const TestPass& pass, const std::filesystem::path& pattern,
                                  Duration duration);

}  // namespace vitrine::runtime
