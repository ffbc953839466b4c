#pragma once

#include "base/mailbox.h"
#include "runtime/net/json.h"
#include "runtime/output/output_manager.h"

namespace vitrine::runtime {

// Records proof of play: each showing of a page, a picture or a video on a screen that is on. It
// stores the records in batches until they are collected. docs/fleets.md gives the format.
class PlayLog : NonCopyable {
public:
    struct Batch {
        std::string id;
        std::string text;
    };

    struct Options {
        std::filesystem::path folder;
        Duration interval;
        uint64_t most_bytes = 32 << 20;  // Past this, the oldest batches are deleted.
    };

    PlayLog(Options options, Mailbox& mailbox);

    // Call this after each step of the sign. It returns when to be called again. Nothing counts as
    // playing while the screens are `covered`.
    [[nodiscard]] Time observe(const OutputManager& output_manager, const std::string& bundle,
                               bool covered, Time now);

    // The ids of batches that were closed before `time` sort before this.
    [[nodiscard]] static std::string first_id_at(Time time);

    // Ends the plays that are under way, and stores the last batch.
    void finish(Time now);

    // The batch to deliver next. It stays until it is `collected`.
    [[nodiscard]] const std::optional<Batch>& oldest() const { return oldest_; }
    void collected(const std::string& id);

    [[nodiscard]] int64_t batches_dropped() const { return dropped_; }

private:
    struct ActivePlay {
        std::string connector;
        std::string bundle;
        ui::PlayRecord play;

        // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 that the compiler compares with
        auto operator<=>(const ActivePlay&) const = default;
    };

    void end_all_but(const std::set<ActivePlay>& still_on, Time now);
    void close_batch(Time now);

    // These run on the worker's thread.
    void store(const Batch& batch);
    void prune_and_offer();

    const Options options_;
    Mailbox& mailbox_;
    std::map<ActivePlay, Time> started_;
    Json plays_ = Json::array();
    Time batch_start_;
    std::optional<Batch> oldest_;
    int64_t dropped_ = 0;
    Worker worker_;
};

}  // namespace vitrine::runtime
