#include "runtime/sign/error_screen.h"

#include <fmt/core.h>
#include <sys/mman.h>

#include <nlohmann/json.hpp>

#include "base/file.h"
#include "base/strings.h"
#include "base/timer_fd.h"
#include "ui/loader/load_layout.h"

namespace vitrine::runtime {
namespace {

// The texts that vary are added to this layout as styles.
constexpr std::string_view design = R"(
canvas: 1920x1080
layers:
  - widgets:
      - { type: box, gradient: { colors: ["#1d3557", "#0f1f35"], angle: 150 } }
      - { type: box, rect: [0, 0, 1920, 14], color: "#f4a259" }
      - { type: text, rect: [140, 110, 1640, 50], text: VITRINE, font: sans, size: 30,
          weight: bold, letter_spacing: 8, color: "#f4a259" }
      - { type: text, rect: [140, 160, 1640, 130], text: This sign needs attention, font: sans,
          size: 88, weight: bold }
      - { type: text, rect: [140, 290, 1640, 60], font: sans, size: 38, color: "#b8c7dc",
          text: "Its layout cannot be shown. Mend the file, and the sign starts by itself." }
      - type: box
        rect: [140, 390, 1640, 370]
        color: "#0a1524"
        radius: 20
        padding: [30, 44]
        widgets:
          - { type: text, style: problems, font: monospace, size: 36, shrink: true, min_size: 22,
              valign: middle, color: "#ffd9b0" }
      - { type: text, rect: [140, 810, 700, 44], text: HOST, font: sans, size: 26,
          letter_spacing: 4, color: "#b8c7dc" }
      - { type: text, rect: [140, 852, 700, 150], style: host, font: sans, size: 56, shrink: true }
      - { type: text, rect: [900, 810, 880, 44], text: ADDRESS, font: sans, size: 26,
          letter_spacing: 4, color: "#b8c7dc" }
      - { type: text, rect: [900, 852, 880, 150], style: addresses, font: sans, size: 56,
          shrink: true }
)";

// Makes a style whose text is the first of `lines`, taken literally.
yaml::Json text_style(const std::vector<std::string>& lines, size_t most_lines) {
    constexpr size_t longest_line = 400;
    std::string text;
    for (const std::string& line : std::span(lines).first(std::min(lines.size(), most_lines))) {
        text += text.empty() ? "" : "\n";
        for (const char letter : escape_controls(line).substr(0, longest_line)) {
            text += letter == '{' ? "{{'{'}}" : std::string(1, letter);
        }
    }
    return {{"text", text}};
}

std::vector<std::string> summarise(std::span<const Problem> problems, size_t most) {
    std::vector<std::string> lines;
    for (const Problem& problem : problems.first(std::min(problems.size(), most))) {
        lines.push_back(problem.text());
    }
    if (problems.size() > most) {
        lines.push_back(fmt::format("and {} more, which the log lists", problems.size() - most));
    }
    return lines;
}

}  // namespace

std::shared_ptr<const ui::Layout> make_error_screen(std::span<const Problem> problems,
                                                    const HostAddresses& host) {
    constexpr size_t most_problems = 3;
    constexpr size_t most_addresses = 3;
    const std::vector<std::string> no_address{"No network yet"};
    const yaml::Json styles{
        {"problems", text_style(summarise(problems, most_problems), most_problems + 1)},
        {"host", text_style({host.name}, 1)},
        {"addresses",
         text_style(host.addresses.empty() ? no_address : host.addresses, most_addresses)},
    };

    // The layout is kept in memory, because a full or read-only disk may be the very fault.
    const UniqueFd file = checked_fd(memfd_create("error screen", MFD_CLOEXEC), "memfd_create");
    const std::string path = fmt::format("/proc/self/fd/{}", file.get());
    replace_file(
        path,
        fmt::format("styles: {}{}",
                    styles.dump(-1, ' ', false, yaml::Json::error_handler_t::replace), design));
    return ui::load_layout(path);
}

}  // namespace vitrine::runtime
