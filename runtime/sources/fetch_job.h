#pragma once

#include <atomic>

#include "runtime/sources/cache.h"

namespace vitrine::runtime {

// One attempt to bring a source up to date. It owns all that it needs, and runs on any thread.
struct FetchJob {
    enum class Origin {
        outside,  // the file, the server or `message`
        cache,
        memory,  // the copy at hand, for a calendar on a new day
    };

    struct Result {
        std::shared_ptr<const CachedBody> copy;  // null if it failed
        std::shared_ptr<const ui::Table> table;
        Time confirmed;  // when the copy was last known to be current
        std::vector<Problem> errors;
        std::vector<Problem> warnings;
        ui::Format format = ui::Format::csv;
        bool is_unsaved = false;  // the cache could not be written
        Duration pause{0};        // after a failure, the least wait before the next request
    };

    ui::Source source;
    ui::TimeZone zone;
    Time now;
    Origin origin = Origin::outside;
    std::filesystem::path cache;
    Result before;
    std::shared_ptr<const std::atomic<bool>> cancelled;
    std::string message;                // the last on the source's topic
    std::filesystem::path replacement;  // If it exists, it is read in the place of the file.

    [[nodiscard]] Result run() const;
};

}  // namespace vitrine::runtime
