#include "display/scanout/select/device_selector.h"

#include <algorithm>

namespace vitrine::scanout {

DeviceInfo DeviceSelector::probe(bool in_use, const std::function<void(Scanout&)>& on_switch) {
    DeviceInfo description = device_ ? device_->probe() : DeviceInfo();
    const bool of_use = description.in_control && has_screen(description);
    if (!device_ || (settings_.panel.empty() && !of_use && !in_use)) {
        look_for_better(description, on_switch);
    }
    for (Connector& connector : description.connectors) {
        connector.keeps_picture |= settings_.forces_self_refresh(connector.name);
    }
    return description;
}

void DeviceSelector::log_commit(const Frame& frame, const std::string& connector_name) {
    if (commit_log_) {
        commit_log_->record(frame, connector_name);
    }
}

bool DeviceSelector::has_screen(const DeviceInfo& device) const {
    return std::any_of(device.connectors.begin(), device.connectors.end(),
                       [&](const Connector& connector) {
                           return connector.usable() && connector.answers_to(settings_.connector);
                       });
}

// Opening the same card anew is also how a process without privileges becomes its master.
void DeviceSelector::look_for_better(DeviceInfo& present,
                                     const std::function<void(Scanout&)>& on_switch) {
    if (!settings_.capture.empty() && !commit_log_) {
        commit_log_.emplace(settings_.capture);
    }
    try {
        std::unique_ptr<Scanout> candidate = settings_.open();
        DeviceInfo offer = candidate->probe();
        if (!device_ || (offer.in_control && (!present.in_control || has_screen(offer)))) {
            on_switch(*candidate);
            device_ = std::move(candidate);
            present = std::move(offer);
            problem_.clear();
        }
    } catch (const NoDevice& failure) {
        problem_ = failure.what();
    }
}

}  // namespace vitrine::scanout
