#include "tests/support/files.h"

#include <cstdlib>

#include <regex>

#include "base/file.h"
#include "base/strings.h"

namespace vitrine::test {

std::filesystem::path source_dir() {
    return SOURCE_DIR;
}

std::filesystem::path layer_dir() {
    return BUILD_DATA "/vulkan/explicit_layer.d";
}

TempDir::TempDir() {
    std::string pattern = std::filesystem::temp_directory_path() / "vitrine-XXXXXX";
    path_ = mkdtemp(pattern.data());
}

TempDir::~TempDir() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TempDir::write(const std::string& name, std::string_view content) const {
    std::filesystem::create_directories((path_ / name).parent_path());
    replace_file(path_ / name, content);
    return path_ / name;
}

std::vector<std::string> TempDir::lines_of(const std::string& name) const {
    const std::string content = read_file(path_ / name, 64);
    const std::vector<std::string_view> lines = split(content, '\n');
    return {lines.begin(), lines.end() - 1};
}

std::string shipped_profile(const std::string& name, const std::string& mode) {
    std::string text = read_file(source_dir() / "configs/panels" / (name + ".yaml"), 1);
    const auto replace = [&](const char* pattern, const std::string& replacement) {
        text = std::regex_replace(text, std::regex(pattern), replacement);
    };
    replace(R"(\bmodes:( \[[^\]]*\]|(\n +- \{ size:.*)+))", "modes: [" + mode + "]");
    replace("min_buffer_size.*\n", "");
    return text;
}

bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

}  // namespace vitrine::test
