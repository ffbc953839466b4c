#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "base/owned.h"

namespace vitrine::yaml {

// Texts that an author has not saved yet, by the normal forms of their files' paths.
using Drafts = std::map<std::string, std::string>;

// While it exists, `load_document` on this thread reads the drafts in place of their files.
class DraftScope : NonCopyable {
public:
    explicit DraftScope(const Drafts& drafts);
    ~DraftScope();

    // Null if the file has no draft.
    [[nodiscard]] static const std::string* draft_of(const std::filesystem::path& file);

private:
    const Drafts* outer_;
};

}  // namespace vitrine::yaml
