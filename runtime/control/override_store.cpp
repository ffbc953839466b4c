#include "runtime/control/override_store.h"

#include <algorithm>

namespace vitrine::runtime {

void OverrideStore::set_fleet_variables(ui::Variables variables) {
    fleet_variables_ = std::move(variables);
    merge_variables();
}

void OverrideStore::set_variable(const std::string& name, std::optional<std::string> value) {
    if (value) {
        api_variables_[name] = std::move(*value);
    } else {
        api_variables_.erase(name);
    }
    merge_variables();
}

void OverrideStore::show_page(const std::string& name, Time now, Duration duration) {
    if (ui::PageChoice& page = overrides_.page; page.name != name) {
        page = {name, now, page.name, page.since.value_or(now)};
    }
    page_expiry_ = {now, name.empty() ? std::nullopt : std::optional(duration)};
}

void OverrideStore::show_message(std::string text, Time now, Duration duration) {
    message_expiry_ = {now, text.empty() ? std::nullopt : std::optional(duration)};
    overrides_.message = std::move(text);
}

void OverrideStore::follow_clock(Time now, Instant monotonic) {
    const Duration offset =
        now.time_since_epoch() - std::chrono::floor<Duration>(monotonic.time_since_epoch());
    const Duration step = offset - std::exchange(clock_offset_, offset).value_or(offset);
    if (std::chrono::abs(step) > std::chrono::seconds(2)) {
        page_expiry_.start += step;
        message_expiry_.start += step;
    }
}

Time OverrideStore::step(Time now) {
    if (now >= page_expiry_.end(now)) {
        show_page("", now, {});
    }
    if (now >= message_expiry_.end(now)) {
        show_message("", now, {});
    }
    if (overrides_ != *published_) {
        published_ = std::make_shared<const ui::RemoteOverrides>(overrides_);
    }
    return std::min(page_expiry_.end(now), message_expiry_.end(now));
}

void OverrideStore::merge_variables() {
    overrides_.variables = api_variables_;
    overrides_.variables.insert(fleet_variables_.begin(), fleet_variables_.end());
}

Time OverrideStore::Expiry::end(Time now) {
    start = std::min(start, now);
    return length ? start + *length : never;
}

}  // namespace vitrine::runtime
