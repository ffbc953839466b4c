#include "display/scanout/select/settings.h"

#include <algorithm>

#include "base/environment.h"
#include "base/problem.h"
#include "base/strings.h"
#include "display/scanout/kms/device.h"
#include "display/scanout/kms/discovery.h"
#include "display/scanout/panel/panel.h"
#include "display/scanout/panel/profile.h"

namespace vitrine::scanout {

Settings Settings::from_environment(std::filesystem::path profiles) {
    return {
        .device = environment_variable("VITRINE_DEVICE"),
        .connector = environment_variable("VITRINE_CONNECTOR"),
        .panel = environment_variable("VITRINE_PANEL"),
        .capture = environment_variable("VITRINE_CAPTURE"),
        .self_refresh = lowercase(environment_variable("VITRINE_SELF_REFRESH")),
        .profiles = std::move(profiles),
    };
}

std::unique_ptr<Scanout> Settings::open() const {
    if (!panel.empty() && !device.empty()) {
        throw BadInput({}, "VITRINE_PANEL and VITRINE_DEVICE are both set; keep one");
    }
    if (!panel.empty()) {
        return open_panel(find_profile(panel, profiles), capture, connector);
    }
    return device.empty() ? kms::find_device(connector) : kms::open_device(device, connector);
}

bool Settings::forces_self_refresh(const std::string& connector_name) const {
    const std::vector<std::string_view> names = split(self_refresh, ',');
    return std::any_of(names.begin(), names.end(), [&](std::string_view name) {
        return name == "all" || name == lowercase(connector_name);
    });
}

}  // namespace vitrine::scanout
