#pragma once

#include <filesystem>

#include "base/yaml/node.h"

namespace vitrine::yaml {

inline constexpr size_t max_file_mib = 4;
inline constexpr size_t max_depth = 64;
inline constexpr size_t max_nodes = 200'000;  // counted after aliases expand
inline constexpr size_t max_text_mib = 16;    // likewise

struct Document {
    NodePtr root;
    std::vector<Problem> problems;  // those that did not stop the parser, such as duplicate keys
    std::vector<Problem> warnings;
    size_t nodes = 0;
};

// Both throw BadInput for a file that cannot be read, does not parse or is past a limit.
[[nodiscard]] Document parse_document(std::string_view bytes, const FileLocation& start);
[[nodiscard]] Document load_document(const std::filesystem::path& file,
                                     std::shared_ptr<const AccessPolicy> access_policy = nullptr);

}  // namespace vitrine::yaml
