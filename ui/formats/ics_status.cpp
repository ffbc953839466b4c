#include "ui/formats/ics_status.h"

#include <algorithm>
#include <array>

#include "base/strings.h"

namespace vitrine::ui {
namespace {

// Exchange publishes a cancelled or declined meeting as a confirmed one. It only frees the time,
// and puts a word and a colon before the title, in the user's language. If the time is still taken,
// a person typed that word as a notice.
bool has_exchange_label(const IcsComponent& event, const IcsComponent& calendar,
                        std::initializer_list<std::string_view> labels) {
    const std::string title = event.text("summary");
    const bool has_label = std::ranges::any_of(labels, [&](std::string_view label) {
        return title.starts_with(label) &&
               std::ranges::any_of(
                   std::array{":", " :", "\u00a0:", "\uff1a"}, [&](const char* colon) {
                       return std::string_view(title).substr(label.size()).starts_with(colon);
                   });
    });
    if (!has_label) {
        return false;
    }
    const bool has_busy_status = event.find("x-microsoft-cdo-busystatus") != nullptr;
    return (has_busy_status || calendar.word("prodid").find("microsoft") != std::string::npos) &&
           (is_free(event) || (!has_busy_status && event.find("transp") == nullptr));
}

}  // namespace

bool is_free(const IcsComponent& event) {
    const std::string shown_as = event.word("x-microsoft-cdo-busystatus");
    return shown_as.empty() ? event.word("transp") == "transparent" : shown_as == "free";
}

bool is_cancelled(const IcsComponent& event, const IcsComponent& calendar) {
    const std::string status = event.word("status");
    return status == "cancelled" || status == "canceled" ||
           has_exchange_label(
               event, calendar,
               {"Canceled",    "Cancelled", "Abgesagt",   "Storniert",      "Annulé",
                "Annulée",     "Cancelado", "Cancelada",  "Annullato",      "Annullata",
                "Geannuleerd", "Inställt",  "Annulleret", "Avlyst",         "Peruutettu",
                "Anulowano",   "Zrušeno",   "Отменено",   "キャンセル済み", "已取消"});
}

// If the calendar's owner is not among the attendees, it is taken to be a room's.
bool is_declined(const IcsComponent& event, const IcsComponent& calendar,
                 const std::string& given_owner) {
    if (has_exchange_label(
            event, calendar,
            {"Declined", "Abgelehnt", "Refusé", "Rechazado", "Rifiutato", "Geweigerd"})) {
        return true;
    }
    const std::string owner =
        given_owner.empty() ? calendar.word("x-wr-calname") : lowercase(given_owner);
    int rooms = 0;
    int declining_rooms = 0;
    for (const IcsProperty& attendee : event.properties) {
        if (attendee.name != "attendee") {
            continue;
        }
        const bool declines = lowercase(attendee.parameter("partstat")) == "declined";
        if (!owner.empty() && (lowercase(attendee.value) == "mailto:" + owner ||
                               lowercase(attendee.parameter("cn")) == owner)) {
            return declines;
        }
        if (const std::string kind = lowercase(attendee.parameter("cutype"));
            kind == "room" || kind == "resource") {
            ++rooms;
            declining_rooms += declines ? 1 : 0;
        }
    }
    return given_owner.empty() && rooms > 0 && declining_rooms == rooms;
}

}  // namespace vitrine::ui
