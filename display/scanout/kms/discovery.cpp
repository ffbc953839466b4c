#include "display/scanout/kms/discovery.h"

#include <algorithm>
#include <filesystem>

#include "base/strings.h"
#include "display/scanout/kms/device.h"

namespace vitrine::scanout::kms {
namespace {

std::vector<std::string> card_paths() {
    std::vector<std::string> paths;
    std::error_code missing_folder;
    for (const auto& entry : std::filesystem::directory_iterator("/dev/dri", missing_folder)) {
        if (entry.path().filename().string().starts_with("card")) {
            paths.push_back(entry.path());
        }
    }
    std::sort(paths.begin(), paths.end());
    return paths;
}

enum class Suitability { none, has_connector, may_have_screen, has_screen };

Suitability suitability_of(const Connector& connector) {
    if (!connector.usable()) {
        return Suitability::has_connector;
    }
    return connector.detected ? Suitability::has_screen : Suitability::may_have_screen;
}

Suitability suitability_of(const DeviceInfo& device, const std::string& wanted) {
    Suitability best = Suitability::none;
    for (const Connector& connector : device.connectors) {
        if (connector.answers_to(wanted)) {
            best = std::max(best, suitability_of(connector));
        }
    }
    return best;
}

}  // namespace

std::unique_ptr<Scanout> find_device(const std::string& connector) {
    std::unique_ptr<Scanout> best;
    Suitability best_suitability = Suitability::none;
    std::vector<std::string> failures;

    for (const std::string& path : card_paths()) {
        try {
            std::unique_ptr<Scanout> device = open_device(path, connector);
            const Suitability suitability = suitability_of(device->probe(), connector);
            if (suitability == Suitability::has_screen) {
                return device;
            }
            if (!best || suitability > best_suitability) {
                best = std::move(device);
                best_suitability = suitability;
            }
        } catch (const NoDevice& failure) {
            failures.emplace_back(failure.what());
        }
    }
    if (!best) {
        throw NoDevice(failures.empty() ? "/dev/dri/card*: there is no such device"
                                        : join(failures, "; "));
    }
    return best;
}

}  // namespace vitrine::scanout::kms
