#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/file.h"
#include "base/strings.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"

namespace vitrine::runtime {
namespace {

constexpr size_t largest_example_mib = 16;

struct InitFlags {
    std::string file;
    std::string from;
};

std::filesystem::path find_gallery_sign(const std::string& name) {
    const std::filesystem::path gallery = data_folder() / "vitrine/examples";
    std::vector<std::string> names;
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(gallery, error)) {
        if (entry.path().extension() == ".yaml") {
            names.push_back(entry.path().stem());
        }
    }
    if (names.empty()) {
        throw BadInput({}, fmt::format("--from: the gallery is not installed in {}; with Yocto, it "
                                       "is the package vitrine-examples",
                                       quote(gallery.string())));
    }
    std::sort(names.begin(), names.end());
    if (std::find(names.begin(), names.end(), name) == names.end()) {
        throw BadInput({}, fmt::format("--from: the gallery has no sign {}; {}", quote(name),
                                       suggest(name, names)));
    }
    return gallery / (name + ".yaml");
}

// The data and artwork of a gallery sign, relative to its folder. The pictures that its data
// chooses are in art/NAME.
std::set<std::filesystem::path> files_of_gallery_sign(const std::filesystem::path& layout) {
    std::vector<std::filesystem::path> named;
    const auto loaded = ui::load_layout(layout, ui::AssetCheck::headers, &named);
    for (const ui::Source* source : loaded->all_sources()) {
        if (source->file) {
            named.push_back(source->file->path);
        }
    }
    named.push_back(layout.parent_path() / "art" / layout.stem());

    std::set<std::filesystem::path> files;
    const auto add = [&](const std::filesystem::path& path) {
        if (is_regular_file(path) && !equivalent(path, layout)) {
            files.insert(path.lexically_normal().lexically_relative(layout.parent_path()));
        }
    };
    for (const std::filesystem::path& path : named) {
        add(path);
        if (is_directory(path)) {
            std::for_each(std::filesystem::recursive_directory_iterator(path), {}, add);
        }
    }
    return files;
}

// Signs may share a folder, so a file that is there already is no obstacle if it is the same.
// Returns how many files it wrote. If one is in the way, it writes none.
size_t copy_gallery_files(const std::filesystem::path& layout,
                          const std::filesystem::path& folder) {
    std::vector<std::pair<std::filesystem::path, std::string>> copies;
    for (const std::filesystem::path& name : files_of_gallery_sign(layout)) {
        const std::filesystem::path target = folder / name;
        std::string content = read_file(layout.parent_path() / name, largest_example_mib);
        if (!exists(symlink_status(target))) {
            copies.emplace_back(target, std::move(content));
        } else if (!is_regular_file(target) || file_size(target) != content.size() ||
                   read_file(target, largest_example_mib) != content) {
            throw BadInput({}, fmt::format("{} already exists, and is not the gallery's; start the "
                                           "sign in another folder",
                                           quote(target.string())));
        }
    }
    for (const auto& [target, content] : copies) {
        create_directories(absolute(target).parent_path());
        replace_file(target, content);
    }
    return copies.size();
}

void init_command(const InitFlags& flags) {
    const std::filesystem::path file = flags.file.empty() ? "sign.yaml" : flags.file;
    if (exists(symlink_status(file))) {
        throw BadInput({},
                       fmt::format("{} already exists; name another file", quote(file.string())));
    }
    const std::filesystem::path shipped = data_folder() / "vitrine";
    const std::filesystem::path layout =
        flags.from.empty() ? shipped / "starter.yaml" : find_gallery_sign(flags.from);
    const size_t copied = flags.from.empty() ? 0 : copy_gallery_files(layout, file.parent_path());
    create_directories(absolute(file).parent_path());
    replace_file(file,
                 fmt::format("# yaml-language-server: $schema={}\n{}",
                             (shipped / "layout.schema.json").string(), read_file(layout, 1)));
    fmt::print("Wrote {0}{1}. Try:\n  vitrine render {0} -o sign.png\n  vitrine run {0}\n",
               escape_controls(file.string()), copied > 0 ? " and the files that it uses" : "");
}

}  // namespace

void add_init_command(CLI::App& app) {
    const auto [command, flags] = add_command(
        app, {"init", "Write a layout to start from", "vitrine init sign.yaml"}, init_command);
    command.add_option("FILE", flags.file, "The file to write. Default: sign.yaml")->type_name("");
    command
        .add_option("--from", flags.from,
                    "Start from this sign of the gallery, such as cafe, and copy its files too")
        ->type_name("NAME");
}

}  // namespace vitrine::runtime
