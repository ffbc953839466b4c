#include <fcntl.h>
#include <fmt/core.h>

#include <fstream>

#include "base/access_policy.h"
#include "base/file.h"
#include "base/strings.h"
#include "runtime/cli/common.h"
#include "runtime/deploy/bundle.h"
#include "runtime/loop/event_loop.h"
#include "ui/widgets/slide_files.h"

namespace vitrine::runtime {
namespace {

// Of a folder it takes only what a slideshow plays.
std::vector<std::string> files_to_pack(const std::vector<std::filesystem::path>& named,
                                       const std::filesystem::path& folder) {
    std::set<std::string> names;
    const auto add = [&](const std::filesystem::path& path) {
        if (is_regular_file(path)) {
            names.insert(absolute(path).lexically_normal().lexically_relative(folder));
        }
    };
    for (const std::filesystem::path& path : named) {
        add(path);
        for (const auto& entry : is_directory(path) ? std::filesystem::directory_iterator(path)
                                                    : std::filesystem::directory_iterator()) {
            if (ui::is_slide(entry.path())) {
                add(entry);
            }
        }
    }
    return {names.begin(), names.end()};
}

// A slip of the keyboard must not cost the key or the layout.
void require_replaceable(const std::filesystem::path& output) {
    if (std::error_code ignored;
        !exists(output, ignored) || (is_regular_file(output) && is_empty(output))) {
        return;
    }
    std::string start(512, '\0');
    std::ifstream(output, std::ios::binary).read(start.data(), std::ssize(start));
    if (!is_tar(start)) {
        throw BadInput(
            {}, fmt::format("-o: {} is there already, and is not a bundle; name another file",
                            quote(output.string())));
    }
}

}  // namespace

void keygen_command(const Arguments& arguments) {
    const std::string private_file = arguments.file + ".key";
    const std::string public_file = arguments.file + ".pub";
    const std::string seed = bundle_module().make_seed();
    const UniqueFd file(open(private_file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
    if (!file) {
        throw BadInput({},
                       fmt::format("cannot make {}: {}", quote(private_file), errno_text(errno)));
    }
    write_all(file, private_key_pem(seed), private_file);
    replace_file(public_file, public_key_pem(seed));
    fmt::print("Wrote {}, to keep secret and to pack with, and {}, for each screen's --trust.\n",
               escape_controls(private_file), escape_controls(public_file));
}

// It is loaded as a screen will load it, so that a file outside its folder is found out here.
void pack_command(const Arguments& arguments) {
    require_replaceable(arguments.output);
    const std::string seed = read_private_key(arguments.key);
    const std::filesystem::path file = std::filesystem::absolute(arguments.file).lexically_normal();
    const std::filesystem::path folder = file.parent_path();
    std::vector<std::filesystem::path> named;
    const auto layout = ui::load_layout(arguments.file, ui::AssetCheck::all, &named,
                                        std::make_shared<const AccessPolicy>(AccessPolicy{folder}));
    log_problems(layout->warnings);
    std::ignore = read_inputs(*layout, arguments, Servers::leave_alone);
    for (const ui::Source* source : layout->all_sources()) {
        if (source->file) {
            named.push_back(source->file->path);
        }
    }

    const auto now =
        std::chrono::floor<std::chrono::milliseconds>(system_time().time_since_epoch());
    const std::vector<std::string> files = files_to_pack(named, folder);
    for (const std::string& name : files) {
        if (std::filesystem::equivalent(folder / name, arguments.key)) {
            throw BadInput({}, fmt::format("the layout names {}, which is the private key; a "
                                           "bundle is readable by anyone",
                                           quote(name)));
        }
    }
    const Release release = write_bundle(
        arguments.output, folder, files,
        {.serial = arguments.serial.value_or(now.count()), .layout = file.filename()}, seed);
    fmt::print("{}: bundle {}, serial {}, {} file(s), {} KiB\n", escape_controls(arguments.output),
               release.id, release.serial, files.size(),
               std::filesystem::file_size(arguments.output) >> 10);
}

}  // namespace vitrine::runtime
