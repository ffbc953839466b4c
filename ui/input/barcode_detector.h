#pragma once

#include "ui/model/input_module.h"
#include "ui/value/session_state.h"

namespace vitrine::ui {

// A barcode scanner is a keyboard that types faster than anybody can, and ends with Enter or Tab.
class BarcodeDetector {
public:
    struct Scan {
        std::string code;
        Variables before;  // as they were before its first character was taken for typing
    };

    // Call for each key, before it has any effect on `values`.
    [[nodiscard]] std::optional<Scan> follow(const InputEvent& key, const Variables& values);

private:
    Scan scan_;
    Duration last_{0};
};

}  // namespace vitrine::ui
