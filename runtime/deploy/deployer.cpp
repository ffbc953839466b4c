#include "runtime/deploy/deployer.h"

#include <fcntl.h>

#include "base/access_policy.h"
#include "base/file.h"
#include "base/log.h"

namespace vitrine::runtime {
namespace {

// Returns the failure's message, and whether it is permanent.
std::pair<std::string, bool> describe_failure(const std::exception_ptr& failure) {
    try {
        std::rethrow_exception(failure);
    } catch (const std::exception& error) {
        return {error.what(), dynamic_cast<const BadInput*>(&error) != nullptr};
    }
}

void require_keys(const DeployOptions& options) {
    if (options.keys.empty()) {
        throw BadInput({}, "this screen trusts no key; give it one with --trust");
    }
}

// Names the files as the bundle does, because those are the names that the author knows.
BadInput with_bundle_paths(const BadInput& bad, const std::filesystem::path& folder) {
    std::vector<Problem> problems = bad.problems();
    for (Problem& problem : problems) {
        if (const auto& file = problem.location.file;
            file && file->starts_with(folder.string() + '/')) {
            problem.location.file =
                std::make_shared<const std::string>(file->substr(folder.string().size() + 1));
        }
    }
    return BadInput(problems);
}

}  // namespace

Deployer::Deployer(DeployOptions options, Mailbox& mailbox)
    : options_(std::move(options)),
      mailbox_(mailbox),
      store_(options_.folder),
      current_(store_.current()) {}

std::optional<DeployedLayout> Deployer::deployed_layout_of(
    const std::optional<Release>& release) const {
    if (!release) {
        return std::nullopt;
    }
    const std::filesystem::path folder = store_.folder_of(*release);
    return DeployedLayout{
        folder / release->layout,
        std::make_shared<const AccessPolicy>(AccessPolicy{folder, options_.secrets}), release->id,
        release->serial > 0 ? fmt::format("{} of bundle {}", release->layout, release->id)
                            : "the layout that was sent to it"};
}

void Deployer::offer_layout(std::string text, Done done) {
    begin({.state = "checking"}, std::move(done), [this, text = std::move(text)] {
        if (options_.only_bundles) {
            throw BadInput({},
                           "this screen has --trust, so it takes only signed bundles, uncompressed "
                           "and with the Content-Type application/x-tar");
        }
        return store_.stage(text);
    });
}

void Deployer::offer_bundle(std::shared_ptr<const UniqueFd> file, Done done) {
    begin({.state = "checking"}, std::move(done),
          [this, file = std::move(file)] { return stage_bundle(*file, ""); });
}

void Deployer::withdraw(Done done) {
    begin({.state = "checking"}, std::move(done), [] { return std::nullopt; });
}

void Deployer::fetch(const DesiredRelease& desired, Done done) {
    begin({desired.release.id, "downloading"}, std::move(done), [this, desired] {
        require_keys(options_);
        store_.check_allowed(desired.release);
        store_.prune(desired.release.id);
        const std::filesystem::path file = store_.download_of(desired.release.id);
        const bool resumed = exists(file) && !is_empty(file);
        try {
            return download_and_stage(desired, file);
        } catch (const BadInput&) {
            if (!resumed) {
                throw;
            }
        }
        remove(file);  // Its first part may have come from another address.
        return download_and_stage(desired, file);
    });
}

UniqueFd Deployer::make_upload_file() const {
    create_directories(options_.folder);
    std::string name = options_.folder / "upload-XXXXXX";
    UniqueFd file = checked_fd(mkostemp(name.data(), O_CLOEXEC), "cannot store the bundle");
    unlink(name.c_str());
    return file;
}

void Deployer::before_frame(Sign& sign, Time now) {
    if (job_ && job_->phase == Job::Phase::staged) {
        try {
            sign.show(deployed_layout_of(job_->release), now);
            job_->shown = true;
            job_->trial_start = now;
            job_->phase = Job::Phase::trial;
            progress_ = {job_->release ? job_->release->id : "", "trying", 100};
        } catch (const BadInput& bad) {
            job_->failure = std::make_exception_ptr(
                job_->release ? with_bundle_paths(bad, store_.folder_of(*job_->release)) : bad);
            job_->phase = Job::Phase::failed;
        }
    }
    if (job_ && job_->phase == Job::Phase::failed) {
        roll_back(sign, now);
    }
}

// With no display at all, no layout could show a frame, and this one is not to blame.
Time Deployer::after_frame(Sign& sign, Time now) {
    if (!job_ || job_->phase != Job::Phase::trial) {
        return never;
    }
    if (sign.output_manager().shows_its_layout() || !sign.output_manager().has_displays()) {
        commit();
        return never;
    }
    if (std::chrono::abs(now - job_->trial_start) < longest_trial) {
        return job_->trial_start + longest_trial;
    }
    job_->failure = std::make_exception_ptr(BadInput(
        {}, fmt::format("no frame of the new layout appeared in {} s, so the old one is back{}{}",
                        longest_trial.count(),
                        sign.output_manager().waiting_for().empty() ? "" : "; it was ",
                        sign.output_manager().waiting_for())));
    job_->phase = Job::Phase::failed;
    return now;
}

void Deployer::stop() {
    cancelled_ = true;
    job_.reset();
}

void Deployer::work(Job::Phase next, std::function<std::optional<Release>()> step) {
    worker_.post([this, next, step = std::move(step)] {
        try {
            mailbox_.post([this, next, release = step()] {
                job_->release = release;
                job_->phase = next;
                if (next == Job::Phase::committing) {
                    current_ = release;
                    progress_.state = "done";
                    std::exchange(job_, std::nullopt)->done(nullptr);
                }
            });
        } catch (const std::exception&) {
            mailbox_.post([this, failure = std::current_exception()] {
                job_->failure = failure;
                job_->phase = Job::Phase::failed;
            });
        }
    });
}

void Deployer::begin(Progress progress, Done done, std::function<std::optional<Release>()> stage) {
    progress_ = std::move(progress);
    job_ = {std::move(done)};
    cancelled_ = false;
    work(Job::Phase::staged, std::move(stage));
}

Release Deployer::download_and_stage(const DesiredRelease& desired,
                                     const std::filesystem::path& file) {
    download_bundle(desired, file, options_.ca_file, cancelled_, [&](int percent) {
        mailbox_.post([this, percent] { progress_ = {progress_.id, "downloading", percent}; });
    });
    mailbox_.post([this] { progress_.state = "checking"; });
    return stage_bundle(open_regular_file(file), desired.release.id);
}

Release Deployer::stage_bundle(const UniqueFd& file, const std::string& expected_id) {
    require_keys(options_);
    BundleReader bundle(file, &options_.keys);
    if (!expected_id.empty() && bundle.release().id != expected_id) {
        throw BadInput({}, "the bundle is refused: the server has another than was announced");
    }
    store_.stage(bundle, cancelled_);
    return bundle.release();
}

void Deployer::commit() {
    job_->phase = Job::Phase::committing;
    work(Job::Phase::committing, [this, release = job_->release] {
        store_.commit(release);
        store_.prune();
        return release;
    });
}

// A partial download is kept for the next attempt, unless the failure is permanent.
void Deployer::roll_back(Sign& sign, Time now) {
    const Job job = *std::exchange(job_, std::nullopt);
    const auto [cause, is_permanent] = describe_failure(job.failure);
    if (!cancelled_) {
        log(Priority::error, "{}; the sign stays as it was", cause);
    }
    progress_ = {progress_.id, is_permanent ? "refused" : "waiting", progress_.percent, cause};
    if (job.shown) {
        sign.go_back(now);
    }
    worker_.post([this, release = job.release, is_permanent = is_permanent, progress = progress_] {
        store_.prune(is_permanent ? "" : progress.id);
        try {
            if (release) {
                store_.mark_failed(*release, progress.error, is_permanent);
            }
        } catch (const std::runtime_error& error) {
            log("{}", error.what());
        }
    });
    job.done(job.failure);
}

}  // namespace vitrine::runtime
