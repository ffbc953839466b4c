#include "runtime/output/screen_devices.h"

namespace vitrine::runtime {
namespace {

// From "/dev/dri/card1 (vc4)" to "card1". The path may be a link, if --device named one.
std::string card_of(const ProbeResult& probe) {
    std::error_code ignored;
    return std::filesystem::canonical(probe.device.substr(0, probe.device.rfind(" (")), ignored)
        .filename();
}

std::optional<std::filesystem::path> backlight_for(const ui::ScreenSetup& setup,
                                                   const ProbeResult& probe,
                                                   const std::string& connector) {
    if (setup.brightness.empty() || !setup.backlight.enabled) {
        return std::nullopt;
    }
    if (setup.backlight.name.empty()) {
        return find_backlight("/sys", card_of(probe), connector);
    }
    return std::filesystem::path("/sys/class/backlight") / setup.backlight.name;
}

}  // namespace

void ScreenDevices::configure(const ui::ScreenSetup& setup, const ProbeResult& probe,
                              const std::string& display) {
    if (!display.empty() || !setup.connector.empty()) {
        connector_ = display.empty() ? setup.connector : display;
    }
    const bool is_real = !probe.device.starts_with("virtual panel");
    brightness_.use_backlight(is_real ? backlight_for(setup, probe, connector_) : std::nullopt);

    if (tv_ && (!setup.cec.enabled || tv_->device() != setup.cec.name)) {
        tv_.reset();
    }
    if (setup.cec.enabled && is_real) {
        if (!tv_) {
            tv_ = std::make_unique<cec::TvLink>(setup.cec.name);
        }
        tv_->set_connector({card_of(probe), connector_});
    }
}

}  // namespace vitrine::runtime
