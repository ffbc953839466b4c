#pragma once

#include <atomic>
#include <map>

#include "base/owned.h"
#include "runtime/deploy/keys.h"

// A bundle is a tar file: a manifest, its signature, and the files that it lists with their
// digests. docs/bundles.md gives the format.
namespace vitrine::runtime {

inline constexpr uint64_t most_bundle_bytes = uint64_t{2} << 30;
inline constexpr size_t most_bundle_files = 10'000;
inline constexpr int64_t highest_serial = int64_t{1} << 53;
inline constexpr std::string_view bundle_media_type = "application/x-tar";
// A layout that is sent without a bundle is stored under this name.
inline constexpr std::string_view bare_layout_name = "sign.yaml";

// One version of a sign's content: a bundle, or a layout that was sent by itself.
struct Release {
    std::string id;      // This is the start of the manifest's digest.
    int64_t serial = 0;  // A later release has a higher serial. A layout without a bundle has 0.
    std::string layout;  // This is the layout's path in the bundle.
};

[[nodiscard]] bool is_release_id(std::string_view text);

// Decides from the first 512 bytes.
[[nodiscard]] bool is_tar(std::string_view content);

// Writes `files`, which are relative to `folder`. Throws BadInput or std::runtime_error.
Release write_bundle(const std::filesystem::path& bundle, const std::filesystem::path& folder,
                     const std::vector<std::string>& files, const Release& release,
                     const std::string& seed);

// Reads a bundle. It throws BadInput for a fault of the bundle, and std::system_error for one of
// the disk.
class BundleReader {
public:
    // Reads only the manifest and its signature, which one of `keys` must have made. If `keys` is
    // null, the signature is not checked.
    BundleReader(const UniqueFd& file, const std::vector<std::string>* keys);

    [[nodiscard]] const Release& release() const { return release_; }

    // Unpacks into a folder that does not exist yet. Everything is on the disk when this returns.
    void unpack(const std::filesystem::path& folder, const std::atomic<bool>& cancelled);

private:
    struct Listed {
        uint64_t size = 0;
        std::string digest;
    };

    [[nodiscard]] std::string read_member(const std::string& name);
    void read_manifest(const std::string& text);
    void unpack_file(const std::string& name, const Listed& listed,
                     const std::filesystem::path& path, const std::atomic<bool>& cancelled);

    std::unique_ptr<TarReader> tar_;
    Release release_;
    std::map<std::string, Listed> files_;
};

}  // namespace vitrine::runtime
