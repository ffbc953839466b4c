#include "runtime/cec/discovery.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/cec.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <fstream>

#include "base/file.h"
#include "base/strings.h"
#include "display/scanout/kms/connector_name.h"

namespace vitrine::cec {
namespace {

ConnectorName name_connector(const cec_drm_connector_info& info) {
    const std::string card = fmt::format("card{}", info.card_no);
    return {card, scanout::kms::read_connector_name("/dev/dri/" + card, info.connector_id)};
}

AdapterInfo examine_adapter(const std::string& path) {
    AdapterInfo adapter{path};
    const UniqueFd fd(open(path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC));
    uint16_t physical = CEC_PHYS_ADDR_INVALID;
    if (!fd || ioctl(fd.get(), CEC_ADAP_G_PHYS_ADDR, &physical) != 0) {
        adapter.error = errno_text(errno);
        return adapter;
    }
    adapter.is_input = physical == 0;

    cec_connector_info info{};
    if (ioctl(fd.get(), CEC_ADAP_G_CONNECTOR_INFO, &info) == 0 &&
        info.type == CEC_CONNECTOR_TYPE_DRM) {
        adapter.connector = name_connector(info.drm);
    }
    return adapter;
}

}  // namespace

std::vector<AdapterInfo> list_adapters() {
    std::vector<AdapterInfo> adapters;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator("/dev", ignored)) {
        if (entry.path().filename().string().starts_with("cec") &&
            entry.is_character_file(ignored)) {
            adapters.push_back(examine_adapter(entry.path()));
        }
    }
    std::sort(adapters.begin(), adapters.end(),
              [](const AdapterInfo& a, const AdapterInfo& b) { return a.path < b.path; });
    return adapters;
}

// A TV in standby may look unplugged, so that no connector is known yet. The card's first adapter
// is then the best guess.
std::string choose_adapter(std::span<const AdapterInfo> adapters, const ConnectorName& connector) {
    std::vector<std::string> unattached;
    std::vector<std::string> errors;
    for (const AdapterInfo& adapter : adapters) {
        if (!adapter.error.empty()) {
            errors.push_back(fmt::format("cannot open {}: {}", adapter.path, adapter.error));
        } else if (adapter.connector.card.empty()) {
            if (!adapter.is_input) {
                unattached.push_back(adapter.path);
            }
        } else if (adapter.connector.card == connector.card &&
                   (connector.name.empty() ||
                    lowercase(adapter.connector.name) == lowercase(connector.name))) {
            return adapter.path;
        }
    }
    if (unattached.size() == 1) {
        return unattached.front();
    }
    if (!unattached.empty()) {
        throw std::runtime_error(
            fmt::format("the TV could be on {}; name its adapter, as in `cec: {}`",
                        join(unattached, " or "), unattached.front()));
    }
    throw std::runtime_error(errors.empty() ? "this connector has no CEC adapter"
                                            : join(errors, "; "));
}

// The address follows HDMI's registration number in a vendor block of a CTA-861 extension. Each
// data block starts with a byte that holds its kind in 3 bits and its length in 5.
uint16_t physical_address_in(std::string_view edid) {
    constexpr size_t extension_size = 128;
    constexpr int cta_extension = 2;
    constexpr int vendor_block = 3;
    constexpr std::string_view hdmi("\x03\x0c\x00", 3);

    for (size_t start = extension_size; start + extension_size <= edid.size();
         start += extension_size) {
        const std::string_view extension = edid.substr(start, extension_size);
        const auto byte = [&](size_t index) { return static_cast<uint8_t>(extension[index]); };
        const size_t end = byte(0) == cta_extension ? std::min<size_t>(byte(2), extension_size) : 0;
        for (size_t block = 4; block + 5 < end; block += 1 + (byte(block) & 31U)) {
            if (byte(block) >> 5 == vendor_block && (byte(block) & 31U) >= 5 &&
                extension.substr(block + 1, hdmi.size()) == hdmi) {
                return static_cast<uint16_t>(byte(block + 4) << 8 | byte(block + 5));
            }
        }
    }
    return CEC_PHYS_ADDR_INVALID;
}

uint16_t physical_address_of(const ConnectorName& connector) {
    std::ifstream file(fmt::format("/sys/class/drm/{}-{}/edid", connector.card, connector.name),
                       std::ios::binary);
    return physical_address_in(std::string(std::istreambuf_iterator<char>(file), {}));
}

}  // namespace vitrine::cec
