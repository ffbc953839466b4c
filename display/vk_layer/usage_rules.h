#pragma once

#include <mutex>
#include <set>
#include <string_view>

// What the layer does when a program breaks one of Vulkan's valid-usage rules. `rule` is the rule's
// identifier in the specification, and `fault` says what is wrong. Both must be string literals.
namespace vitrine::layer {

// For a mistake that leaves nothing to show. Unless the rule `holds`, this logs the fault and
// throws VK_ERROR_VALIDATION_FAILED_EXT.
void require(bool holds, const char* rule, const char* fault);

// For mistakes whose meaning is plain. Drivers check few rules, so released programs make such
// mistakes and still work. Any thread may use one.
class UsageRules {
public:
    explicit UsageRules(bool strict) : strict_(strict) {}

    // True if the rule is broken, and the caller is to carry on as `remedy` says. Each rule is
    // logged once. In strict mode it acts as `require` does.
    bool forgives(bool broken, const char* rule, const char* fault, const char* remedy);

private:
    const bool strict_;
    std::mutex mutex_;
    std::set<std::string_view> logged_;
};

}  // namespace vitrine::layer
