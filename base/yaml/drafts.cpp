#include "base/yaml/drafts.h"

#include <utility>

namespace vitrine::yaml {
namespace {

thread_local const Drafts* current_drafts = nullptr;

}  // namespace

DraftScope::DraftScope(const Drafts& drafts) : outer_(std::exchange(current_drafts, &drafts)) {}

DraftScope::~DraftScope() {
    current_drafts = outer_;
}

const std::string* DraftScope::draft_of(const std::filesystem::path& file) {
    if (current_drafts == nullptr) {
        return nullptr;
    }
    const auto found = current_drafts->find(file.lexically_normal());
    return found != current_drafts->end() ? &found->second : nullptr;
}

}  // namespace vitrine::yaml
