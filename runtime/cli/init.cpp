#include <fmt/core.h>

#include "base/file.h"
#include "base/strings.h"
#include "runtime/cli/commands.h"
#include "runtime/cli/common.h"

namespace vitrine::runtime {
namespace {

struct InitFlags {
    std::string file;
};

void init_command(const InitFlags& flags) {
    const std::string file = flags.file.empty() ? "sign.yaml" : flags.file;
    if (std::filesystem::exists(std::filesystem::symlink_status(file))) {
        throw BadInput({}, fmt::format("{} already exists; name another file", quote(file)));
    }
    const std::filesystem::path shipped = data_folder() / "vitrine";
    replace_file(file, fmt::format("# yaml-language-server: $schema={}\n{}",
                                   (shipped / "layout.schema.json").string(),
                                   read_file(shipped / "starter.yaml", 1)));
    fmt::print("Wrote {0}. Try:\n  vitrine render {0} -o sign.png\n  vitrine run {0}\n",
               escape_controls(file));
}

}  // namespace

void add_init_command(CLI::App& app) {
    const auto [command, flags] = add_command(
        app, {"init", "Write a layout to start from", "vitrine init sign.yaml"}, init_command);
    command.add_option("FILE", flags.file, "The file to write. Default: sign.yaml")->type_name("");
}

}  // namespace vitrine::runtime
