#include "runtime/cli/flags.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/ca_file.h"
#include "base/strings.h"
#include "runtime/loop/event_loop.h"
#include "runtime/sign/sign.h"

namespace vitrine::runtime {

std::optional<Time> LayoutFlags::time() const {
    const std::optional<Time> parsed = ui::parse_rfc3339(at);
    if (!parsed && !at.empty()) {
        throw BadInput({},
                       fmt::format("--at: expected an RFC 3339 time with its offset, such as "
                                   "2026-03-14T09:30:00Z or 2026-03-14T09:30:00+01:00, found {}",
                                   quote(at)));
    }
    return parsed;
}

Time LayoutFlags::time_or_now() const {
    return time().value_or(system_time());
}

std::filesystem::path LayoutFlags::cache_folder() const {
    return cache.empty() ? default_cache_folder() : std::filesystem::path(cache);
}

void add_layout_file(CLI::App& command, LayoutFlags& flags) {
    command.add_option("FILE", flags.file, "The layout file")->required()->type_name("");
}

void add_time_flag(CLI::App& command, LayoutFlags& flags, const std::string& meaning) {
    command.add_option("--at", flags.at, meaning + ", such as 2026-03-14T09:30:00Z. Default: now")
        ->type_name("TIME");
}

void add_cache_flag(CLI::App& command, LayoutFlags& flags) {
    command
        .add_option(
            "--cache", flags.cache,
            "Keep the last good copy of each source and picture here. Default: ~/.cache/vitrine")
        ->type_name("DIR");
}

void add_renderer_flag(CLI::App& command, std::string& renderer) {
    command
        .add_option("--renderer", renderer,
                    "What paints the picture. Default: auto, which is Vulkan unless a real display "
                    "has no hardware Vulkan driver")
        ->envname("VITRINE_RENDERER")
        ->check(CLI::IsMember({"auto", "vulkan", "cpu"}));
}

void add_display_flags(CLI::App& command, DisplayFlags& flags) {
    add_renderer_flag(command, flags.renderer);
    CLI::Option* const device =
        command
            .add_option("--device", flags.device,
                        "The KMS device to use. Default: the card that has a screen")
            ->type_name("/dev/dri/cardN");
    command
        .add_option(
            "--panel", flags.panel,
            "Use a virtual panel in place of a device: virtual, rpi4, rpi5, rk3568, rk3588, "
            "allwinner, amlogic, am62, imx8mp, intel, spi, epaper, dual, mesa, multi-device, or a "
            "profile's path")
        ->type_name("PROFILE")
        ->excludes(device);
    command.add_flag("--no-layer", flags.no_layer, "Use the Vulkan driver's own VK_KHR_display")
        ->excludes(device);
}

void add_output_flag(CLI::App& command, std::string& output, const char* example,
                     const char* meaning) {
    command.add_option("-o,--output", output, meaning)->required()->type_name(example);
}

void add_json_flag(CLI::App& command, bool& json) {
    command.add_flag("--json", json, "Write JSON");
}

void add_ca_flag(CLI::App& command, std::string& ca) {
    command.add_option("--ca", ca, "The certificates to trust for TLS. Default: the system's")
        ->each([](const std::string& file) { ca_file() = file; })
        ->type_name("FILE");
}

CLI::Option* add_broker_flag(CLI::App& command, std::string& url) {
    return command
        .add_option("--mqtt", url,
                    "The fleet's broker: mqtt[s]://[USER@]HOST[:PORT][/PREFIX]. The password is "
                    "read from VITRINE_MQTT_PASSWORD")
        ->type_name("URL");
}

void add_assignments(CLI::App& command, std::vector<std::string>& words) {
    command.add_option("VARIABLES", words, "NAME=VALUE sets a variable, and a bare NAME unsets it")
        ->required()
        ->type_name("");
}

yaml::Json assignments_in(const std::vector<std::string>& words) {
    yaml::Json object = yaml::Json::object();
    for (const std::string& word : words) {
        const size_t sign = word.find('=');
        const std::string name = word.substr(0, sign);
        if (name.empty() || !std::all_of(name.begin(), name.end(), ui::is_word_letter)) {
            throw BadInput(
                {}, fmt::format("expected NAME=VALUE, found {}; put a value with spaces in quotes",
                                quote(word)));
        }
        object[name] = sign == std::string::npos ? yaml::Json() : yaml::Json(word.substr(sign + 1));
    }
    return object;
}

std::optional<Duration> parse_duration_flag(const std::string& typed, const char* flag) {
    const std::optional<Duration> duration = ui::parse_duration(typed);
    if (!duration && !typed.empty()) {
        throw BadInput({}, fmt::format("{}: expected a duration such as 500ms, 10s or 2h, found {}",
                                       flag, quote(typed)));
    }
    return duration;
}

}  // namespace vitrine::runtime
