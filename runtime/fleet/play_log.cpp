#include "runtime/fleet/play_log.h"

#include <random>

#include "base/file.h"
#include "base/log.h"

namespace vitrine::runtime {
namespace {

constexpr int batch_version = 1;
constexpr size_t most_plays_a_batch = 500;

// A longer play is recorded in parts, or a power cut would lose all of a page that stayed for
// weeks.
constexpr std::chrono::hours longest_play(1);

}  // namespace

PlayLog::PlayLog(Options options, Mailbox& mailbox)
    : options_(std::move(options)), mailbox_(mailbox) {
    worker_.post([this] { prune_and_offer(); });
}

std::string PlayLog::first_id_at(Time time) {
    return fmt::format("b{:016}", std::max<int64_t>(time.time_since_epoch().count(), 0));
}

Time PlayLog::observe(const OutputManager& output_manager, const std::string& bundle, bool covered,
                      Time now) {
    std::set<ActivePlay> on_screen;
    for (const Output& output : output_manager.outputs()) {
        if (!covered && output.lit_scene() != nullptr && output.was_lit()) {
            for (const ui::PlayRecord& play : output.lit_scene()->plays()) {
                on_screen.insert({output.assignment()->display.name, bundle, play});
            }
        }
    }
    std::set<ActivePlay> going_on = on_screen;
    for (const auto& [showing, start] : started_) {
        if (now - start >= longest_play) {
            going_on.erase(showing);
        }
    }
    end_all_but(going_on, now);
    for (const ActivePlay& showing : on_screen) {
        started_.emplace(showing, now);
    }
    if (plays_.size() >= most_plays_a_batch ||
        std::chrono::abs(now - batch_start_) >= options_.interval) {
        close_batch(now);
    }
    Time due = plays_.empty() ? never : batch_start_ + options_.interval;
    for (const auto& [showing, start] : started_) {
        due = std::min(due, start + longest_play);
    }
    return due;
}

void PlayLog::finish(Time now) {
    end_all_but({}, now);
    close_batch(now);
}

void PlayLog::collected(const std::string& id) {
    if (oldest_ && oldest_->id == id) {
        oldest_.reset();
        worker_.post([this, id] {
            std::error_code ignored;
            remove(options_.folder / (id + ".json"), ignored);
            prune_and_offer();
        });
    }
}

void PlayLog::end_all_but(const std::set<ActivePlay>& still_on, Time now) {
    std::erase_if(started_, [&](const auto& entry) {
        const auto& [showing, start] = entry;
        if (still_on.contains(showing)) {
            return false;
        }
        batch_start_ = plays_.empty() ? now : batch_start_;
        plays_.push_back(
            Json::array({timestamp(start),
                         std::max<int64_t>(
                             std::chrono::round<std::chrono::milliseconds>(now - start).count(), 0),
                         showing.connector, showing.bundle, showing.play.kind, showing.play.name}));
        return true;
    });
}

// A board with no clock may start at the same time twice, so the name has a random part.
void PlayLog::close_batch(Time now) {
    if (plays_.empty()) {
        return;
    }
    const std::string id = fmt::format("{}-{:08x}", first_id_at(now), std::random_device()());
    const Batch batch{id, to_text({{"version", batch_version},
                                   {"id", id},
                                   {"plays", std::exchange(plays_, Json::array())}})};
    worker_.post([this, batch] {
        store(batch);
        prune_and_offer();
    });
}

void PlayLog::store(const Batch& batch) {
    try {
        create_directories(options_.folder);
        replace_file(options_.folder / (batch.id + ".json"), batch.text,
                     Durability::survives_power_cut);
    } catch (const std::runtime_error& error) {
        log(Priority::error, "a batch of proof of play is lost: {}", error.what());
        mailbox_.post([this] { ++dropped_; });
    }
}

// Keeps the folder within its bound, counting whole blocks, and offers the oldest batch.
void PlayLog::prune_and_offer() {
    constexpr uint64_t block = 4096;
    std::error_code ignored;
    std::map<std::filesystem::path, uint64_t> sizes;
    uint64_t total = 0;
    for (const auto& entry : std::filesystem::directory_iterator(options_.folder, ignored)) {
        total += sizes[entry.path()] = (entry.file_size(ignored) / block + 1) * block;
    }
    std::optional<Batch> oldest;
    int64_t dropped = 0;
    for (auto file = sizes.begin(); file != sizes.end() && !oldest; total -= file++->second) {
        try {
            if (file->first.extension() == ".json" && total <= options_.most_bytes) {
                const std::string text = read_file(file->first, 1);
                if (text_in(parse_object(text), "id") == file->first.stem()) {
                    oldest = {file->first.stem(), text};
                    continue;
                }
            }
        } catch (const std::runtime_error&) {
            // The file is damaged, so it is deleted below.
        }
        log("dropping the proof of play in {}: it is damaged, or too much is uncollected",
            file->first.string());
        dropped += remove(file->first, ignored) ? 1 : 0;
    }
    mailbox_.post([this, oldest, dropped] {
        oldest_ = oldest;
        dropped_ += dropped;
    });
}

}  // namespace vitrine::runtime
