#pragma once

#include "runtime/deploy/bundle.h"

namespace vitrine::runtime {

// The folder in which a device keeps what was deployed to it. docs/bundles.md gives the format.
//
// A release is unpacked beside the current one, and is on the disk before the index names it. So a
// full disk or a power cut, at any moment, leaves the old sign. The methods throw BadInput for a
// release that will never do, and std::runtime_error for what may pass.
class ReleaseStore {
public:
    explicit ReleaseStore(std::filesystem::path folder);

    [[nodiscard]] const std::optional<Release>& current() const { return current_; }
    [[nodiscard]] std::filesystem::path folder_of(const Release& release) const;
    [[nodiscard]] std::filesystem::path download_of(const std::string& id) const;
    [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }

    // Throws for a release that is older than one that was shown, or that has failed here.
    void check_allowed(const Release& release) const;

    // These two put a release beside the current one.
    void stage(BundleReader& bundle, const std::atomic<bool>& cancelled);
    [[nodiscard]] Release stage(const std::string& layout);

    // Without a release, the device is back on its own layout.
    void commit(const std::optional<Release>& release);
    void mark_failed(const Release& release, std::string_view cause);

    // Removes all but the index, the current release, and the download of `wanted`.
    void prune(const std::string& wanted = "") const;

private:
    void read_index();
    void write_index() const;

    std::filesystem::path folder_;
    std::optional<Release> current_;
    Release newest_;  // of the bundles that were ever current

    // A release that crashes the sign never gets to be condemned, so its trials are counted.
    std::string tried_;
    int trials_ = 0;
    std::string cause_;  // why it was condemned
};

}  // namespace vitrine::runtime
