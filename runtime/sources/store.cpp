#include "runtime/sources/store.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/strings.h"
#include "runtime/sources/http_get.h"
#include "runtime/sources/replacements.h"

namespace vitrine::runtime {

SourceStore::SourceStore(std::filesystem::path cache, std::filesystem::path replacements)
    : cache_(std::move(cache)), replacements_(std::move(replacements)) {
    poll_set_.add(finished_.fd());
    poll_set_.add(watcher_.fd());
}

SourceStore::~SourceStore() {
    for (auto& [id, entry] : entries_) {
        *entry.cancelled = true;
    }
}

void SourceStore::set_layout(const ui::Layout& layout, Time now) {
    for (auto& [id, entry] : entries_) {
        entry.wanted = false;
    }
    add_sources(layout, now);
    for (const std::shared_ptr<const ui::Layout>& own : layout.screen_layouts) {
        if (own) {
            add_sources(*own, now);
        }
    }
    find_replacements(layout);

    std::vector<std::filesystem::path> files;
    for (auto& [id, entry] : entries_) {
        if (entry.wanted && entry.job.source.file) {
            files.push_back(entry.job.source.file->path);
        }
        if (entry.wanted && !entry.job.replacement.empty()) {
            files.push_back(entry.job.replacement);
        }
    }
    watcher_.watch(std::move(files));
    for (auto& [id, entry] : entries_) {
        const bool is_file = entry.job.source.file.has_value();
        const bool needs_cache = !entry.job.source.url.empty() && !entry.job.before.copy;
        if (entry.wanted && !entry.running.valid() && (is_file || needs_cache)) {
            run_here(entry, is_file ? FetchJob::Origin::outside : FetchJob::Origin::cache, now);
        }
    }
    publish();
}

void SourceStore::add_sources(const ui::Layout& layout, Time now) {
    const ui::TimeZone zone = layout.environment().zone;
    for (const ui::Source& source : layout.sources) {
        if (source.from.empty()) {
            Entry& entry = entries_[source.id];
            const bool rezoned = entry.job.before.copy && entry.job.zone.name() != zone.name();
            entry.job = {source,           zone, now, {}, cache_, entry.job.before, entry.cancelled,
                         entry.job.message};
            entry.wanted = true;
            if (rezoned) {
                run_here(entry, FetchJob::Origin::memory, now);
            }
        }
    }
}

// A replacement serves every source that reads the file.
void SourceStore::find_replacements(const ui::Layout& layout) {
    for (const ui::Source* offered : layout.all_sources()) {
        for (auto& [id, entry] : entries_) {
            const std::optional<ui::Asset>& file = entry.job.source.file;
            if (offered->is_replaceable && !replacements_.empty() && file &&
                file->path == offered->file->path) {
                entry.job.replacement = replacement_path(replacements_, *offered);
            }
        }
    }
}

Time SourceStore::step(Time now) {
    finished_.take();
    if (watcher_.take_change()) {
        for (auto& [id, entry] : entries_) {
            entry.changed =
                entry.changed || watcher_.has_changed(entry.job.replacement) ||
                (entry.job.source.file && watcher_.has_changed(entry.job.source.file->path));
        }
    }
    return follow_time(now);
}

Time SourceStore::follow_time(Time now) {
    Time next = never;
    for (auto& [id, entry] : entries_) {
        next = std::min({next, step(entry, now), follow_age(entry, now)});
    }
    std::erase_if(entries_, [](const auto& entry) {
        return !entry.second.wanted && !entry.second.running.valid();
    });
    publish();
    return next;
}

Time SourceStore::step(Entry& entry, Time now) {
    if (entry.running.valid() && entry.running.wait_for(Duration(0)) == std::future_status::ready) {
        take(entry, entry.running.get());
        entry.worker.join();
    }
    if (entry.running.valid() || !entry.wanted) {
        return never;
    }

    // A calendar is expanded from the day on which it is read.
    const FetchJob& job = entry.job;
    const bool dated = job.before.format == ui::Format::ics && job.before.copy;
    const Time download = job.source.url.empty() ? never : entry.next_download();
    if (dated && job.zone.day_at(now) != entry.read_on) {
        start(entry, FetchJob::Origin::memory, now);
    } else if (std::exchange(entry.changed, false) || now >= download ||
               (download != never && now < entry.last_try)) {
        entry.last_try = now;
        start(entry, FetchJob::Origin::outside, now);
    } else {
        return std::min(
            download, dated ? job.zone.first_instant(entry.read_on + std::chrono::days(1)) : never);
    }
    return never;
}

// A file or a topic can go stale with no failure, when whatever writes it has stopped.
Time SourceStore::follow_age(Entry& entry, Time now) {
    const ui::Source& source = entry.job.source;
    const bool can_expire = entry.wanted && source.stale_after && entry.job.before.table;
    const Time expiry = can_expire ? entry.job.before.confirmed + *source.stale_after : never;
    if (now < expiry) {
        entry.staleness.reset();
        return expiry;
    }
    if (!entry.staleness) {
        entry.staleness = {source.location,
                           fmt::format("warning: the source {} is older than its `stale_after`; "
                                       "see to whatever should update it",
                                       quote(source.name))};
        warnings_.push_back(*entry.staleness);
    }
    return never;
}

// After a failure: 2, 4, 8 seconds and so on, up to the usual interval or five minutes. A
// server may ask for longer.
Time SourceStore::Entry::next_download() const {
    const Duration usual = job.source.refresh;
    const Duration longest = std::max<Duration>(usual, std::chrono::minutes(5));
    return last_try + (failures == 0 ? usual : std::max(retry_delay(failures, longest), pause));
}

void SourceStore::deliver(const std::string& topic, const std::string& message) {
    for (auto& [id, entry] : entries_) {
        if (!topic.empty() && entry.job.source.topic == topic) {
            entry.job.message = message;
            entry.changed = true;
        }
    }
}

void SourceStore::download_now(Time now) {
    for (auto& [id, entry] : entries_) {
        if (!entry.job.source.url.empty()) {
            run_here(entry, FetchJob::Origin::outside, now);
        }
    }
    publish();
}

void SourceStore::run_here(Entry& entry, FetchJob::Origin origin, Time now) {
    entry.job.origin = origin;
    entry.job.now = now;
    take(entry, entry.job.run());
}

void SourceStore::start(Entry& entry, FetchJob::Origin origin, Time now) {
    entry.job.origin = origin;
    entry.job.now = now;
    std::packaged_task task([job = entry.job] { return job.run(); });
    entry.running = task.get_future();
    entry.worker = std::jthread([task = std::move(task), this]() mutable {
        task();
        finished_.signal();
    });
}

void SourceStore::take(Entry& entry, FetchJob::Result result) {
    FetchJob& job = entry.job;
    if (job.origin == FetchJob::Origin::memory || result.table != job.before.table) {
        entry.read_on = job.zone.day_at(job.now);
    }
    if (job.origin == FetchJob::Origin::outside) {
        entry.failures = result.copy ? 0 : entry.failures + 1;
        entry.pause = result.pause;
    }

    const auto is_same = [](const std::vector<Problem>& a, const std::vector<Problem>& b) {
        return std::ranges::equal(a, b, {}, &Problem::text, &Problem::text);
    };
    if (job.origin != FetchJob::Origin::memory || !result.errors.empty()) {
        if (!is_same(std::exchange(entry.errors, result.errors), result.errors)) {
            auto& list = result.copy ? warnings_ : errors_;
            list.insert(list.end(), result.errors.begin(), result.errors.end());
        }
    }
    if (!is_same(job.before.warnings, result.warnings)) {
        warnings_.insert(warnings_.end(), result.warnings.begin(), result.warnings.end());
    }
    if (result.copy) {
        job.before = std::move(result);
    }
}

std::vector<Problem> SourceStore::current_errors() const {
    std::vector<Problem> all;
    for (const auto& [id, entry] : entries_) {
        if (entry.wanted) {
            all.insert(all.end(), entry.errors.begin(), entry.errors.end());
        }
        if (entry.staleness) {
            all.push_back(*entry.staleness);
        }
    }
    return all;
}

std::vector<Problem> SourceStore::current_warnings() const {
    std::vector<Problem> all;
    for (const auto& [id, entry] : entries_) {
        if (const std::vector<Problem>& own = entry.job.before.warnings; entry.wanted) {
            all.insert(all.end(), own.begin(), own.end());
        }
    }
    return all;
}

void SourceStore::publish() {
    ui::SourceSnapshot data;
    for (const auto& [id, entry] : entries_) {
        data[id] = {entry.job.before.table, entry.job.before.confirmed, entry.failures > 0};
    }
    if (data != *data_) {
        data_ = std::make_shared<const ui::SourceSnapshot>(std::move(data));
    }
}

}  // namespace vitrine::runtime
