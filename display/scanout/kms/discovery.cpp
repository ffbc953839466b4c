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

enum class Promise { none, has_connector, has_screen };

Promise promise_of(const DeviceInfo& device, const std::string& wanted) {
    Promise best = Promise::none;
    for (const Connector& connector : device.connectors) {
        if (connector.answers_to(wanted)) {
            best =
                std::max(best, connector.usable() ? Promise::has_screen : Promise::has_connector);
        }
    }
    return best;
}

}  // namespace

std::unique_ptr<Scanout> find_device(const std::string& connector) {
    std::unique_ptr<Scanout> best;
    Promise best_promise = Promise::none;
    std::vector<std::string> failures;

    for (const std::string& path : card_paths()) {
        try {
            std::unique_ptr<Scanout> device = open_device(path);
            const Promise promise = promise_of(device->probe(), connector);
            if (promise == Promise::has_screen) {
                return device;
            }
            if (!best || promise > best_promise) {
                best = std::move(device);
                best_promise = promise;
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
