#pragma once

#include "base/mailbox.h"
#include "runtime/deploy/download.h"
#include "runtime/deploy/release_store.h"
#include "runtime/sign/sign.h"

namespace vitrine::runtime {

struct DeployOptions {
    std::filesystem::path folder;
    std::vector<std::string> keys;  // One of these must have signed a bundle.
    bool only_bundles = false;
    std::set<std::string> secrets;
    std::string ca_file;
};

// How far the last deployment has come.
struct Progress {
    std::string id;
    std::string state;  // downloading, checking, trying, done, waiting (to try again) or refused
    int percent = 0;
    std::string error;
};

// Puts releases on screen, one at a time. It fetches, verifies and unpacks a release on another
// thread. It then loads it, waits for its first frame, and only then makes it current. After any
// failure the old content stays.
class Deployer : NonCopyable {
public:
    static constexpr std::chrono::seconds longest_trial{10};

    // It is called with null on success, and else with the failure.
    using Done = std::function<void(const std::exception_ptr&)>;

    Deployer(DeployOptions options, Mailbox& mailbox);
    ~Deployer() { stop(); }

    [[nodiscard]] const std::optional<Release>& current() const { return current_; }
    [[nodiscard]] std::optional<DeployedLayout> deployed_layout_of(
        const std::optional<Release>& release) const;
    [[nodiscard]] const Progress& progress() const { return progress_; }
    [[nodiscard]] bool is_busy() const { return job_.has_value(); }

    // Each of these starts a job. Call them only while the deployer is not busy.
    void offer_layout(std::string text, Done done);
    void offer_bundle(std::shared_ptr<const UniqueFd> file, Done done);
    void withdraw(Done done);
    void fetch(const DesiredRelease& desired, Done done);

    // If this stops a download, the job's `done` is then called with a failure.
    void abandon_download() { cancelled_ = cancelled_ || progress_.state == "downloading"; }

    // Makes a file with no name, on the disk that bundles go to. Any thread may call this.
    [[nodiscard]] UniqueFd make_upload_file() const;

    // Call these before and after each step of the sign. The second returns when to be called
    // again.
    void before_frame(Sign& sign, Time now);
    [[nodiscard]] Time after_frame(Sign& sign, Time now);

    void stop();

private:
    struct Job {
        enum class Phase { staging, staged, trial, committing, failed };

        Done done;
        Phase phase = Phase::staging;
        std::optional<Release> release;
        Time trial_start;
        std::exception_ptr failure;
        bool shown = false;
    };

    // Runs `step` on the worker, and then takes the job to `next`.
    void work(Job::Phase next, std::function<std::optional<Release>()> step);
    void begin(Progress progress, Done done, std::function<std::optional<Release>()> stage);
    [[nodiscard]] Release download_and_stage(const DesiredRelease& desired,
                                             const std::filesystem::path& file);
    [[nodiscard]] Release stage_bundle(const UniqueFd& file, const std::string& expected_id);
    void commit();
    void roll_back(Sign& sign, Time now);

    const DeployOptions options_;
    Mailbox& mailbox_;
    ReleaseStore store_;  // Only the worker uses it, except to ask for paths.
    std::optional<Release> current_;
    std::optional<Job> job_;
    Progress progress_;
    std::atomic<bool> cancelled_ = false;
    Worker worker_;
};

}  // namespace vitrine::runtime
