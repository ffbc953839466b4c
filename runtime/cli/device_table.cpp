#include "runtime/cli/device_table.h"

#include <fmt/core.h>

#include "base/strings.h"

namespace vitrine::runtime {
namespace {

std::string note_on(const OperatorClient::Device& device) {
    const std::string state = field_of(device, "/deployment/state");
    if (state.empty() || state == "done") {
        return field_of(device, "/problem");
    }
    const std::string error = field_of(device, "/deployment/error");
    return fmt::format("{} {}: {}", state, field_of(device, "/deployment/id"),
                       error.empty() ? field_of(device, "/deployment/percent") + '%' : error);
}

}  // namespace

// A sign's status is not trusted: a field may be missing, or have another type.
std::string field_of(const OperatorClient::Device& device, const char* path) {
    const Json::json_pointer pointer(path);
    const Json value = device.status.contains(pointer) ? device.status.at(pointer) : Json();
    return escape_controls(value.is_string() ? value.get<std::string>()
                                             : (value.is_null() ? "" : to_text(value)));
}

void print_devices(const Devices& devices) {
    size_t widest = 6;
    for (const auto& [id, device] : devices) {
        widest = std::max(widest, id.size());
    }
    const auto print_row = [&](std::string_view id, auto... cells) {
        fmt::print("{}\n", trim(fmt::format("{:{}}  ", escape_controls(id), widest) +
                                fmt::format(fmt::runtime("{:7}  {:16}  {:18}  {}"), cells...)));
    };
    print_row("SCREEN", "STATE", "BUNDLE", "MODE", "NOTE");
    for (const auto& [id, device] : devices) {
        const std::string bundle = field_of(device, "/bundle/id");
        print_row(id, device.online ? "online" : "offline",
                  bundle.empty() ? "its own layout" : bundle, field_of(device, "/screens/0/mode"),
                  note_on(device));
    }
}

}  // namespace vitrine::runtime
