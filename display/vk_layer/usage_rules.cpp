#include "display/vk_layer/usage_rules.h"

#include "base/log.h"
#include "display/wsi/result.h"

namespace vitrine::layer {

void require(bool holds, const char* rule, const char* fault) {
    if (!holds) {
        log("invalid usage ({}): {}", rule, fault);
        throw VulkanError(VK_ERROR_VALIDATION_FAILED_EXT, rule);
    }
}

bool UsageRules::forgives(bool broken, const char* rule, const char* fault, const char* remedy) {
    if (!broken) {
        return false;
    }
    require(!strict_, rule, fault);

    const std::scoped_lock lock(mutex_);
    if (logged_.insert(rule).second) {
        log("invalid usage ({}): {}; {}", rule, fault, remedy);
    }
    return true;
}

}  // namespace vitrine::layer
