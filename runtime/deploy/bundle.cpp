#include "runtime/deploy/bundle.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/digest.h"
#include "base/file.h"
#include "base/problem.h"
#include "base/strings.h"
#include "base/unicode.h"

namespace vitrine::runtime {
namespace {

constexpr int bundle_version = 1;
constexpr size_t id_digits = 16;
constexpr std::string_view files_folder = "files/";

[[noreturn]] void refuse_bundle(const std::string& cause) {
    throw BadInput({}, "the bundle is refused: " + cause);
}

// Turns libarchive's errors into ours.
template <class Step>
auto reading(const Step& step) {
    try {
        return step();
    } catch (const std::runtime_error& error) {
        refuse_bundle(fmt::format("it is damaged, or is no bundle ({})", error.what()));
    }
}

bool stays_inside(std::string_view name) {
    constexpr size_t longest = 1024;
    const std::vector<std::string_view> parts = split(name, '/');
    return name.size() <= longest && valid_utf8_length(name) == name.size() &&
           escape_controls(name) == name &&
           std::none_of(parts.begin(), parts.end(), [](std::string_view part) {
               return part.empty() || part == "." || part == "..";
           });
}

void for_each_part(const std::filesystem::path& path,
                   const std::function<void(std::string_view)>& take) {
    const UniqueFd file = open_regular_file(path);
    std::string buffer(64 << 10, '\0');
    while (const ssize_t count = read(file.get(), buffer.data(), buffer.size())) {
        if (count < 0) {
            throw std::system_error(errno, std::generic_category(), "cannot read " + path.string());
        }
        take({buffer.data(), static_cast<size_t>(count)});
    }
}

nlohmann::json list_files(const std::filesystem::path& folder,
                          const std::vector<std::string>& files) {
    nlohmann::json listed;
    uint64_t total = 0;
    for (const std::string& name : files) {
        // This allows for a file's tar headers and its line in the manifest.
        constexpr uint64_t most_overhead = 4096;
        const uint64_t size = std::filesystem::file_size(folder / name);
        total += size + most_overhead;
        if (total > most_bundle_bytes || files.size() > most_bundle_files) {
            throw BadInput({}, "the bundle would be past the limit of 2 GiB or 10,000 files");
        }
        if (!stays_inside(name)) {
            throw BadInput(
                {}, fmt::format("a bundle cannot hold a file called {}; rename it", quote(name)));
        }
        Digest digest;
        for_each_part(folder / name, [&](std::string_view part) { digest.add(part); });
        listed[name] = {{"size", size}, {"sha256", std::move(digest).finish()}};
    }
    return listed;
}

}  // namespace

bool is_release_id(std::string_view text) {
    return text.size() == id_digits &&
           text.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

bool is_tar(std::string_view content) {
    constexpr size_t magic_at = 257;
    return content.find('\0') < magic_at && content.size() > magic_at &&
           content.substr(magic_at).starts_with("ustar");
}

Release write_bundle(const std::filesystem::path& bundle, const std::filesystem::path& folder,
                     const std::vector<std::string>& files, const Release& release,
                     const std::string& seed) {
    const nlohmann::json listed = list_files(folder, files);
    const std::string manifest = nlohmann::json{{"version", bundle_version},
                                                {"serial", release.serial},
                                                {"layout", release.layout},
                                                {"files", listed}}
                                     .dump(1) +
                                 '\n';

    // A web server may be serving the old bundle, so it is replaced in one step.
    const std::filesystem::path draft = bundle.string() + ".part";
    const UniqueFd file = create_file(draft);
    const std::unique_ptr<TarWriter> tar = bundle_module().write_tar(file.get());
    for (const auto& [name, content] :
         {std::pair("manifest.json", manifest),
          std::pair("manifest.sig", bundle_module().sign(seed, manifest))}) {
        tar->begin({name, content.size()});
        tar->write(content);
    }
    for (const auto& [name, facts] : listed.items()) {
        tar->begin({std::string(files_folder) + name, facts["size"]});
        for_each_part(folder / name, [&](std::string_view part) { tar->write(part); });
    }
    tar->finish();
    std::filesystem::rename(draft, bundle);
    return {sha256(manifest).substr(0, id_digits), release.serial, release.layout};
}

BundleReader::BundleReader(const UniqueFd& file, const std::vector<std::string>* keys) {
    const BundleModule& module = bundle_module();
    lseek(file.get(), 0, SEEK_SET);
    tar_ = reading([&] { return module.read_tar(file.get()); });
    const std::string manifest = read_member("manifest.json");
    const std::string signature = read_member("manifest.sig");
    if (keys != nullptr && std::none_of(keys->begin(), keys->end(), [&](const std::string& key) {
            return module.verify(key, manifest, signature);
        })) {
        refuse_bundle("it was changed, or is not signed by a key that this screen trusts");
    }
    read_manifest(manifest);
}

void BundleReader::unpack(const std::filesystem::path& folder, const std::atomic<bool>& cancelled) {
    while (const std::optional<TarMember> member = reading([&] { return tar_->next(); })) {
        const auto listed = member->name.starts_with(files_folder)
                                ? files_.extract(member->name.substr(files_folder.size()))
                                : decltype(files_)::node_type();
        if (!listed || !member->is_plain_file || member->size != listed.mapped().size) {
            refuse_bundle(quote(member->name) + " is not as the manifest lists it");
        }
        unpack_file(listed.key(), listed.mapped(), folder / listed.key(), cancelled);
    }
    if (!files_.empty()) {
        refuse_bundle(quote(files_.begin()->first) + " is missing");
    }
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
        flush_to_disk(entry);
    }
    flush_to_disk(folder);
}

std::string BundleReader::read_member(const std::string& name) {
    constexpr uint64_t largest = 16 << 20;
    return reading([&] {
        const std::optional<TarMember> member = tar_->next();
        if (!member || member->name != name || member->size > largest) {
            throw std::runtime_error("expected " + name);
        }
        std::string content;
        for (std::string_view part = tar_->read(); !part.empty(); part = tar_->read()) {
            content += part;
        }
        return content;
    });
}

// A signed manifest may still hold a mistake, so it is checked like any other input.
void BundleReader::read_manifest(const std::string& text) {
    try {
        const nlohmann::json json = nlohmann::json::parse(text);
        if (json.at("version").get<int>() != bundle_version) {
            refuse_bundle(fmt::format(
                "it is of version {}, and this Vitrine reads version {}; upgrade Vitrine",
                json.at("version").dump(), bundle_version));
        }
        release_ = {sha256(text).substr(0, id_digits), json.at("serial"), json.at("layout")};
        uint64_t total = 0;
        for (const auto& [name, facts] : json.at("files").items()) {
            const Listed& listed = files_[name] = {facts.at("size"), facts.at("sha256")};
            total += std::min(listed.size, most_bundle_bytes + 1);
            if (!stays_inside(name)) {
                refuse_bundle(quote(name) + " would lie outside it");
            }
        }
        if (total > most_bundle_bytes || files_.size() > most_bundle_files) {
            refuse_bundle("it is past the limit of 2 GiB or 10,000 files");
        }
        if (!files_.contains(release_.layout) || release_.serial < 1 ||
            release_.serial > highest_serial) {
            refuse_bundle("its manifest names no layout, or no serial");
        }
    } catch (const nlohmann::json::exception&) {
        refuse_bundle("its manifest cannot be read");
    }
}

void BundleReader::unpack_file(const std::string& name, const Listed& listed,
                               const std::filesystem::path& path,
                               const std::atomic<bool>& cancelled) {
    std::filesystem::create_directories(path.parent_path());
    const UniqueFd file = create_file(path);
    Digest digest;
    const auto next_part = [&] { return reading([&] { return tar_->read(); }); };
    for (std::string_view part = next_part(); !part.empty(); part = next_part()) {
        if (cancelled) {
            throw std::runtime_error("the deployment was stopped");
        }
        digest.add(part);
        write_all(file, part, name);
    }
    if (std::move(digest).finish() != listed.digest) {
        refuse_bundle(quote(name) + " was changed after it was signed");
    }
}

}  // namespace vitrine::runtime
