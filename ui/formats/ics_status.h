#pragma once

#include "ui/formats/ics_syntax.h"

// Whether an event takes place and takes up time, however its writer says so.
namespace vitrine::ui {

[[nodiscard]] bool is_free(const IcsComponent& event);
[[nodiscard]] bool is_cancelled(const IcsComponent& event, const IcsComponent& calendar);

// `given_owner` is the source's `attendee`, and may be empty.
[[nodiscard]] bool is_declined(const IcsComponent& event, const IcsComponent& calendar,
                               const std::string& given_owner);

}  // namespace vitrine::ui
