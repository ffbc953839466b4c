#include "ui/widgets/slide_folder.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <set>

#include "base/access_policy.h"
#include "base/file.h"
#include "base/strings.h"
#include "ui/widgets/slide_files.h"

namespace vitrine::ui {
namespace {

constexpr size_t most_named_files = 20;
constexpr size_t most_folders = 1000;

struct FolderContent {
    std::vector<Asset> slides;
    std::vector<Asset> folders;
    std::vector<Asset> others;
};

// A link to a folder is not followed, so there are no loops. The folder of a bundle, or one that
// data names, gives nothing that lies outside the layout's.
void list_folder(const Asset& folder, FolderContent& content) {
    const std::shared_ptr<const AccessPolicy>& policy = folder.location.access_policy;
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(folder.path, error)) {
        std::error_code ignored;
        if (is_litter(entry) || content.slides.size() > max_slides) {
            continue;
        }
        Asset found{folder.typed + '/' + entry.path().filename().string(), entry, folder.location};
        if (entry.is_directory(ignored) && !entry.is_symlink(ignored)) {
            content.folders.push_back(std::move(found));
        } else if (is_slide(entry) &&
                   (!policy || !entry.is_symlink(ignored) || policy->holds(entry))) {
            content.slides.push_back(std::move(found));
        } else {
            content.others.push_back(std::move(found));
        }
    }

    // A bundle holds only files, so a folder that was empty is missing from it.
    if (error && !(policy && error == std::errc::no_such_file_or_directory)) {
        folder.fail(error.message());
    }
}

// An iPhone exports a Live Photo as a picture and a film of about three seconds, under one name.
void drop_live_photo_films(std::vector<Asset>& slides) {
    const auto stem_of = [](const Asset& file) {
        return lowercase(std::filesystem::path(file.path).replace_extension().string());
    };
    std::set<std::string> photos;
    for (const Asset& file : slides) {
        if (has_picture_ending(file.path)) {
            photos.insert(stem_of(file));
        }
    }
    std::erase_if(slides, [&](const Asset& file) {
        if (lowercase(file.path.extension().string()) != ".mov" ||
            !photos.contains(stem_of(file))) {
            return false;
        }
        try {
            Clip film{.file = file};
            film.measure();
            return film.length <= std::chrono::seconds(5);
        } catch (const FileError&) {
            return true;
        }
    });
}

void sort_by_name(std::vector<Asset>& files) {
    std::ranges::sort(files, [](const Asset& a, const Asset& b) {
        return strverscmp(a.typed.c_str(), b.typed.c_str()) < 0;
    });
}

void name_others(const Asset& folder, std::vector<Asset> others, yaml::Report& report) {
    constexpr const char* usual_cure =
        "it is not a picture, a PDF or a video, so move it elsewhere";
    sort_by_name(others);
    for (size_t index = 0; index < std::min(others.size(), most_named_files); ++index) {
        const Asset& file = others[index];
        std::error_code ignored;
        const bool is_stray_link = is_slide(file.path) || is_directory(file.path, ignored);
        report.warn(
            folder.location,
            fmt::format("skipping {}: {}", quote(file.typed),
                        is_stray_link ? "this link is not followed, so copy what it leads to"
                                      : cure_for(file.path).value_or(usual_cure)));
    }
    if (others.size() > most_named_files) {
        report.warn(folder.location,
                    fmt::format("skipping {} more files in {}", others.size() - most_named_files,
                                quote(folder.typed)));
    }
}

}  // namespace

std::vector<Slide> slides_in(const Asset& folder, std::optional<bool> subfolders,
                             yaml::Report& report) {
    FolderContent content;
    list_folder(folder, content);
    const bool descends = subfolders.value_or(content.slides.empty());
    for (size_t index = 0; descends && index < content.folders.size(); ++index) {
        if (index == most_folders) {
            report.warn(folder.location, fmt::format("only the first 1,000 folders in {} are read",
                                                     quote(folder.typed)));
            break;
        }
        const Asset inner = content.folders[index];
        report.files.push_back(inner.path);
        try {
            list_folder(inner, content);
        } catch (const BadInput& bad) {
            report.warn(folder.location, bad.problems().front().message);
        }
    }
    if (!descends && !subfolders && !content.folders.empty()) {
        sort_by_name(content.folders);
        report.warn(folder.location,
                    fmt::format("skipping folders such as {}; set `subfolders` to true or false",
                                quote(content.folders.front().typed)));
    }
    name_others(folder, std::move(content.others), report);
    if (content.slides.empty()) {
        report.warn(folder.location,
                    fmt::format("there are no pictures in {}", quote(folder.typed)));
    }

    drop_live_photo_films(content.slides);
    sort_by_name(content.slides);
    std::vector<Slide> slides;
    slides.reserve(content.slides.size());
    for (Asset& file : content.slides) {
        slides.push_back({std::move(file)});
    }
    return slides;
}

}  // namespace vitrine::ui
