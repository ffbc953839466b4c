#pragma once

#include <CLI/CLI.hpp>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/time.h"
#include "base/yaml/keys.h"

// The flags that several commands share. A string holds what was typed, and is empty if the flag
// was not given. The functions that interpret one throw BadInput.
namespace vitrine::runtime {

// Which layout to read, and for what time.
struct LayoutFlags {
    std::string file;
    std::string at;
    std::string cache;

    [[nodiscard]] std::optional<Time> time() const;
    [[nodiscard]] Time time_or_now() const;
    [[nodiscard]] std::filesystem::path cache_folder() const;
};

void add_layout_file(CLI::App& command, LayoutFlags& flags);
void add_time_flag(CLI::App& command, LayoutFlags& flags, const std::string& meaning);
void add_cache_flag(CLI::App& command, LayoutFlags& flags);

// Which display to use, and what paints it.
struct DisplayFlags {
    std::string renderer = "auto";
    std::string device;
    std::string panel;
    std::string capture;
    bool no_layer = false;
};

// Adds all but --capture, which only `run` has.
void add_display_flags(CLI::App& command, DisplayFlags& flags);
void add_renderer_flag(CLI::App& command, std::string& renderer);

void add_output_flag(CLI::App& command, std::string& output, const char* example,
                     const char* meaning = "The file to write");
void add_json_flag(CLI::App& command, bool& json);
void add_ca_flag(CLI::App& command, std::string& ca);
CLI::Option* add_broker_flag(CLI::App& command, std::string& url);

// Adds a list of NAME=VALUE. `assignments_in` makes an object of it, with null for a bare NAME.
void add_assignments(CLI::App& command, std::vector<std::string>& words);
[[nodiscard]] yaml::Json assignments_in(const std::vector<std::string>& words);

// Returns nothing if `typed` is empty. An error names `flag`.
[[nodiscard]] std::optional<Duration> parse_duration_flag(const std::string& typed,
                                                          const char* flag);

}  // namespace vitrine::runtime
