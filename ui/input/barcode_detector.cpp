#include "ui/input/barcode_detector.h"

#include <utility>

namespace vitrine::ui {

std::optional<BarcodeDetector::Scan> BarcodeDetector::follow(const InputEvent& key,
                                                             const Variables& values) {
    constexpr std::chrono::milliseconds longest_gap(50);
    constexpr size_t shortest_code = 4;
    constexpr size_t longest_code = 8192;
    if (key.text.empty()) {
        return std::nullopt;
    }
    if (key.time - std::exchange(last_, key.time) > longest_gap) {
        scan_ = {};
    }
    if (key.text == "\n" || key.text == "\t") {
        Scan scan = std::exchange(scan_, {});
        const bool is_code = scan.code.size() >= shortest_code && scan.code.size() <= longest_code;
        return is_code ? std::optional(std::move(scan)) : std::nullopt;
    }
    if (scan_.code.empty()) {
        scan_.before = values;
    }
    scan_.code += scan_.code.size() <= longest_code ? key.text : "";
    return std::nullopt;
}

}  // namespace vitrine::ui
