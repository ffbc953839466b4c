#pragma once

#include "runtime/fleet/operator_client.h"

namespace vitrine::runtime {

using Devices = std::map<std::string, OperatorClient::Device>;

// Returns the field at a JSON pointer in a device's status, as text that is safe to print.
[[nodiscard]] std::string field_of(const OperatorClient::Device& device, const char* path);

// Prints the table of `vitrine fleet status`.
void print_devices(const Devices& devices);

}  // namespace vitrine::runtime
