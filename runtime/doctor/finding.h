#pragma once

#include <string>
#include <vector>

namespace vitrine::runtime {

// The result of one of the checks of `vitrine doctor`.
struct Finding {
    enum class Verdict { ok, warning, failed };  // with `failed`, no sign can be shown

    Verdict verdict = Verdict::ok;
    std::string subject;  // "card"
    std::string detail;
    std::string remedy;

    [[nodiscard]] bool has_failed() const { return verdict == Verdict::failed; }

    [[nodiscard]] const char* verdict_name() const {
        if (has_failed()) {
            return "failed";
        }
        return verdict == Verdict::ok ? "ok" : "warning";
    }
};

using Findings = std::vector<Finding>;

}  // namespace vitrine::runtime
