#pragma once

#include "runtime/deploy/deployer.h"
#include "runtime/net/json.h"

// The reports that a sign gives about itself.
namespace vitrine::runtime {

// Says what is on screen and what is wrong. It holds nothing that changes with each frame.
[[nodiscard]] Json brief_status(const Sign& sign, const Deployer& deployer);

// Adds the sources, the overrides and the counts. It holds nothing that a visitor typed.
[[nodiscard]] Json full_status(const Sign& sign, const Deployer& deployer);

[[nodiscard]] Json counts_of(const Stats& stats);

// Returns the metrics in Prometheus's text format.
[[nodiscard]] std::string metrics_of(const Sign& sign, const LoopTimes& loop, Time now);

}  // namespace vitrine::runtime
