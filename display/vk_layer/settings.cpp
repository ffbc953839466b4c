#include "display/vk_layer/settings.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>

#include "base/environment.h"
#include "base/log.h"
#include "base/problem.h"
#include "base/strings.h"

namespace vitrine::layer {
namespace {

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
    return {scanout::Settings::from_environment(shipped_profiles()),
            lowercase(environment_variable("VITRINE_BUFFERS"))};
}

std::optional<BufferPath> Settings::forced_path() const {
    for (const BufferPath path :
         {BufferPath::dma_buf, BufferPath::host_pointer, BufferPath::copy}) {
        if (buffers == name_of(path)) {
            return path;
        }
    }
    if (!buffers.empty()) {
        throw BadInput({},
                       fmt::format("VITRINE_BUFFERS is {}; expected dma-buf, host-pointer or copy",
                                   quote(buffers)));
    }
    return std::nullopt;
}

bool wants_strict_usage() {
    const std::string value = lowercase(environment_variable("VITRINE_STRICT"));
    const auto is_among = [&](std::initializer_list<std::string_view> spellings) {
        return std::count(spellings.begin(), spellings.end(), value) > 0;
    };
    const bool strict = is_among({"1", "true", "yes", "on"});
    if (!strict && !is_among({"", "0", "false", "no", "off"})) {
        log("VITRINE_STRICT is {}; expected 1 or 0, so it is off", quote(value));
    }
    return strict;
}

}  // namespace vitrine::layer
