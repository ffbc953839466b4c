#include "display/scanout/kms/card.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <span>

#include "base/file.h"
#include "display/scanout/scanout.h"

namespace vitrine::scanout::kms {

Card::Card(std::string path)
    : path_(std::move(path)), fd_(open(path_.c_str(), O_RDWR | O_CLOEXEC | O_NONBLOCK | O_NOCTTY)) {
    if (!fd_) {
        const int error = errno;
        throw NoDevice(fmt::format("{}: {}{}", path_, errno_text(error),
                                   error == EACCES ? " (add the user to the group 'video')" : ""));
    }
    const Owned<drmVersion, drmFreeVersion> version(drmGetVersion(fd()));
    if (!version) {
        throw NoDevice(fmt::format("{}: not a DRM device", path_));
    }
    driver_ = version->name;

    if (drmIsKMS(fd()) == 0) {
        throw NoDevice(fmt::format("{} ({}): has no display outputs", path_, driver_));
    }
    if (drmSetClientCap(fd(), DRM_CLIENT_CAP_ATOMIC, 1) != 0) {
        throw NoDevice(fmt::format("{} ({}): has no atomic modesetting", path_, driver_));
    }
}

uint64_t Card::capability(uint64_t name) const {
    uint64_t value = 0;
    return drmGetCap(fd(), name, &value) == 0 ? value : 0;
}

bool Card::claim_master() const {
    return drmIsMaster(fd()) != 0 || drmSetMaster(fd()) == 0;
}

std::optional<uint64_t> Property::named(const std::string& name) const {
    const auto found = names.find(name);
    return found == names.end() ? std::nullopt : std::optional(found->second);
}

Properties::Properties(const Card& card, uint32_t object, uint32_t type) {
    const Owned<drmModeObjectProperties, drmModeFreeObjectProperties> list(
        drmModeObjectGetProperties(card.fd(), object, type));

    for (uint32_t i = 0; list && i < list->count_props; ++i) {
        const Owned<drmModePropertyRes, drmModeFreeProperty> info(
            drmModeGetProperty(card.fd(), list->props[i]));
        if (!info) {
            continue;
        }
        Property& property = by_name_[info->name];
        property = {
            .id = info->prop_id,
            .value = list->prop_values[i],
            .immutable = (info->flags & DRM_MODE_PROP_IMMUTABLE) != 0,
            .range = {info->values, info->values + info->count_values},
        };
        for (const drm_mode_property_enum& entry : std::span(info->enums, info->count_enums)) {
            property.names[entry.name] = entry.value;
        }
    }
}

Property Properties::operator[](const std::string& name) const {
    const auto found = by_name_.find(name);
    return found == by_name_.end() ? Property() : found->second;
}

}  // namespace vitrine::scanout::kms
