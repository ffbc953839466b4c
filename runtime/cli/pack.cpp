#include <fcntl.h>
#include <fmt/core.h>

#include <fstream>

#include "base/access_policy.h"
#include "base/file.h"
#include "base/strings.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"
#include "runtime/deploy/bundle.h"
#include "runtime/loop/event_loop.h"
#include "ui/loader/data_files.h"
#include "ui/widgets/slide_files.h"

namespace vitrine::runtime {
namespace {

struct KeygenFlags {
    std::string name;
};

struct PackFlags {
    LayoutFlags layout;
    std::string output;
    std::string key;
    std::optional<int64_t> serial;
};

// CLI11 would read a number that starts with 0 as octal.
std::string without_leading_zeros(const std::string& digits) {
    return digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1));
}

// From a folder, only the files that a slideshow plays are packed.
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

// A mistyped -o must not overwrite the key or the layout.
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

void keygen_command(const KeygenFlags& flags) {
    const std::string private_file = flags.name + ".key";
    const std::string public_file = flags.name + ".pub";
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

// The layout is loaded as a sign will load it, so a file outside its folder is refused here.
void pack_command(const PackFlags& flags) {
    require_replaceable(flags.output);
    const std::string seed = read_private_key(flags.key);
    const std::filesystem::path file =
        std::filesystem::absolute(flags.layout.file).lexically_normal();
    const std::filesystem::path folder = file.parent_path();
    std::vector<std::filesystem::path> named;
    const auto layout = ui::load_layout(flags.layout.file, ui::AssetCheck::all, &named,
                                        std::make_shared<const AccessPolicy>(AccessPolicy{folder}));
    log_problems(layout->warnings);
    std::ignore = read_inputs(*layout, flags.layout, Servers::leave_alone);
    for (const ui::Source* source : layout->all_sources()) {
        if (source->file) {
            named.push_back(source->file->path);
        }
    }
    std::ranges::move(ui::files_chosen_by_data(*layout, folder), std::back_inserter(named));

    const auto now =
        std::chrono::floor<std::chrono::milliseconds>(system_time().time_since_epoch());
    const std::vector<std::string> files = files_to_pack(named, folder);
    for (const std::string& name : files) {
        if (std::filesystem::equivalent(folder / name, flags.key)) {
            throw BadInput({}, fmt::format("the layout names {}, which is the private key; a "
                                           "bundle is readable by anyone",
                                           quote(name)));
        }
    }
    const Release release = write_bundle(
        flags.output, folder, files,
        {.serial = flags.serial.value_or(now.count()), .layout = file.filename()}, seed);
    fmt::print("{}: bundle {}, serial {}, {} file(s), {} KiB\n", escape_controls(flags.output),
               release.id, release.serial, files.size(),
               std::filesystem::file_size(flags.output) >> 10);
}

}  // namespace

void add_bundle_commands(CLI::App& app) {
    const auto keygen = add_command(
        app, {"keygen", "Make a pair of keys to sign bundles with", "vitrine keygen shop"},
        keygen_command);
    keygen.command.add_option("NAME", keygen.flags.name, "It writes NAME.key and NAME.pub")
        ->required()
        ->type_name("");

    const auto [command, flags] =
        add_command(app,
                    {"pack", "Make one signed archive of a layout and its assets",
                     "vitrine pack menu.yaml --key shop.key -o menu.tar"},
                    pack_command);
    add_layout_file(command, flags.layout);
    add_output_flag(command, flags.output, "OUT.tar");
    command.add_option("--key", flags.key, "The private key to sign with")
        ->required()
        ->type_name("FILE");
    command
        .add_option("--serial", flags.serial,
                    "The bundle's number. A sign takes only a higher one than it has shown. "
                    "Default: milliseconds since 1970")
        ->transform(without_leading_zeros)
        ->check(CLI::Range(int64_t{1}, highest_serial).description(""));
}

}  // namespace vitrine::runtime
