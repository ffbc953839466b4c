#pragma once

#include "runtime/deploy/bundle.h"

namespace vitrine::runtime {

// The folder in which a device keeps what was deployed to it. docs/bundles.md gives the format.
//
// A release is unpacked beside the current one, and is on the disk before the index names it. So a
// full disk or a power cut, at any moment, leaves the old sign. The methods throw BadInput for a
// release that can never be used, and std::runtime_error for a failure that may be temporary.
class ReleaseStore {
public:
    explicit ReleaseStore(std::filesystem::path folder);

    [[nodiscard]] const std::optional<Release>& current() const { return current_; }
    [[nodiscard]] std::filesystem::path folder_of(const Release& release) const;
    [[nodiscard]] std::filesystem::path download_of(const std::string& id) const;
    [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }

    // Throws for a release that is older than one that was shown, or that has failed here.
    void check_allowed(const Release& release) const;

    // These two store a release beside the current one, without making it current.
    void stage(BundleReader& bundle, const std::atomic<bool>& cancelled);
    [[nodiscard]] Release stage(const std::string& layout);

    // Makes a release current. Without one, the sign is back on its own file.
    void commit(const std::optional<Release>& release);

    // A failure that is not permanent, such as a full disk, leaves the release its other trials.
    void mark_failed(const Release& release, std::string_view cause, bool is_permanent);

    // Removes all but the index, the current release, and the download of `wanted`.
    void prune(const std::string& wanted = "") const;

private:
    void read_index();
    void write_index() const;

    std::filesystem::path folder_;
    std::optional<Release> current_;
    Release newest_;  // This is the newest bundle that was ever current.

    // A release that crashes the sign is never marked as failed, so its trials are counted.
    std::string tried_;
    int trials_ = 0;
    std::string cause_;  // This says why it failed.
};

}  // namespace vitrine::runtime
