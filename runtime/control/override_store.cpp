#include "runtime/control/override_store.h"

#include <algorithm>

namespace vitrine::runtime {

void Steering::set_variable(const std::string& name, std::optional<std::string> value) {
    if (value) {
        of_api_[name] = std::move(*value);
    } else {
        of_api_.erase(name);
    }
}

void Steering::show_page(const std::string& name, Time now, Duration duration) {
    if (ui::PageChoice& page = orders_.page; page.name != name) {
        page = {name, now, page.name, page.since.value_or(now)};
    }
    page_term_ = {now, name.empty() ? std::nullopt : std::optional(duration)};
}

void Steering::show_message(std::string text, Time now, Duration duration) {
    message_term_ = {now, text.empty() ? std::nullopt : std::optional(duration)};
    orders_.message = std::move(text);
}

Time Steering::step(Time now) {
    if (now >= page_term_.end(now)) {
        show_page("", now, {});
    }
    if (now >= message_term_.end(now)) {
        show_message("", now, {});
    }
    orders_.variables = of_api_;
    orders_.variables.insert(of_fleet_.begin(), of_fleet_.end());
    if (orders_ != *published_) {
        published_ = std::make_shared<const ui::Orders>(orders_);
    }
    return std::min(page_term_.end(now), message_term_.end(now));
}

Time Steering::Term::end(Time now) {
    start = std::min(start, now);
    return length ? start + *length : never;
}

}  // namespace vitrine::runtime
