#include "display/layer/settings.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "base/problem.h"
#include "base/strings.h"
#include "display/scanout/kms/device.h"
#include "display/scanout/kms/discovery.h"
#include "display/scanout/panel/panel.h"
#include "display/scanout/panel/profile.h"

namespace vitrine::layer {
namespace {

std::string variable(const char* name) {
    const char* const value = secure_getenv(name);
    return value != nullptr ? value : "";
}

std::filesystem::path shipped_profiles() {
    Dl_info library{};
    dladdr(reinterpret_cast<void*>(&shipped_profiles), &library);
    return std::filesystem::weakly_canonical(library.dli_fname).parent_path() /
           VITRINE_LIB_TO_DATA / "vitrine/panels";
}

}  // namespace

const char* name_of(BufferPath path) {
    if (path == BufferPath::copy) {
        return "copy";
    }
    return path == BufferPath::dma_buf ? "dma-buf" : "host-pointer";
}

Settings Settings::from_environment() {
    return {
        .device = variable("VITRINE_DEVICE"),
        .connector = variable("VITRINE_CONNECTOR"),
        .panel = variable("VITRINE_PANEL"),
        .capture = variable("VITRINE_CAPTURE"),
        .buffers = lowercase(variable("VITRINE_BUFFERS")),
        .self_refresh = lowercase(variable("VITRINE_SELF_REFRESH")),
    };
}

std::unique_ptr<scanout::Scanout> Settings::open_scanout() const {
    if (!buffers.empty() && !forced_path()) {
        throw BadInput({},
                       fmt::format("VITRINE_BUFFERS is {}; expected dma-buf, host-pointer or copy",
                                   quote(buffers)));
    }
    if (!panel.empty() && !device.empty()) {
        throw BadInput({}, "VITRINE_PANEL and VITRINE_DEVICE are both set; keep one");
    }
    if (!panel.empty()) {
        return scanout::open_panel(scanout::find_profile(panel, shipped_profiles()), capture);
    }
    return device.empty() ? scanout::kms::find_device(connector)
                          : scanout::kms::open_device(device);
}

std::optional<BufferPath> Settings::forced_path() const {
    for (const BufferPath path :
         {BufferPath::dma_buf, BufferPath::host_pointer, BufferPath::copy}) {
        if (buffers == name_of(path)) {
            return path;
        }
    }
    return std::nullopt;
}

bool Settings::forces_self_refresh(const std::string& connector_name) const {
    const std::vector<std::string_view> names = split(self_refresh, ',');
    return std::any_of(names.begin(), names.end(), [&](std::string_view name) {
        return name == "all" || name == lowercase(connector_name);
    });
}

}  // namespace vitrine::layer
