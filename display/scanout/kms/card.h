#pragma once

#include <xf86drm.h>
#include <xf86drmMode.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/owned.h"

namespace vitrine::scanout::kms {

// An open KMS device node with atomic modesetting on.
class Card : NonCopyable {
public:
    // Throws NoDevice, with the cause.
    explicit Card(std::string path);

    [[nodiscard]] int fd() const { return fd_.get(); }
    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] const std::string& driver() const { return driver_; }
    [[nodiscard]] uint64_t capability(uint64_t name) const;  // 0 if the kernel lacks it
    [[nodiscard]] bool has_capability(uint64_t name) const { return capability(name) != 0; }

    // Becomes DRM master if nobody is. An unprivileged process can only do so by opening the node
    // again, unless it was master before.
    [[nodiscard]] bool claim_master() const;

private:
    std::string path_;
    std::string driver_;
    UniqueFd fd_;
};

struct Property {
    uint32_t id = 0;  // 0 where the object lacks the property
    uint64_t value = 0;
    bool immutable = false;
    std::vector<uint64_t> range;            // least and most
    std::map<std::string, uint64_t> names;  // of an enum's values, or of a bitmask's bits

    explicit operator bool() const { return id != 0; }
    [[nodiscard]] std::optional<uint64_t> named(const std::string& name) const;
};

// The properties of a KMS object, with the values that they had when read.
class Properties {
public:
    Properties(const Card& card, uint32_t object, uint32_t type);

    [[nodiscard]] Property operator[](const std::string& name) const;

private:
    std::map<std::string, Property> by_name_;
};

}  // namespace vitrine::scanout::kms
