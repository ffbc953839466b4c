#include "display/scanout/kms/connector_name.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <xf86drmMode.h>

#include "base/file.h"

namespace vitrine::scanout::kms {

std::string connector_name(uint32_t type, uint32_t number) {
    const char* const type_name = drmModeGetConnectorTypeName(type);
    return fmt::format("{}-{}", type_name != nullptr ? type_name : "Unknown", number);
}

std::string read_connector_name(const std::string& card_path, uint32_t id) {
    const UniqueFd card(open(card_path.c_str(), O_RDONLY | O_CLOEXEC));
    const Owned<drmModeConnector, drmModeFreeConnector> found(
        card ? drmModeGetConnectorCurrent(card.get(), id) : nullptr);
    return found ? connector_name(found->connector_type, found->connector_type_id) : "";
}

}  // namespace vitrine::scanout::kms
