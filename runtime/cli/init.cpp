#include <fmt/core.h>

#include "base/file.h"
#include "base/strings.h"
#include "runtime/cli/common.h"

namespace vitrine::runtime {

void init_command(const Arguments& arguments) {
    const std::string file = arguments.file.empty() ? "sign.yaml" : arguments.file;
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

}  // namespace vitrine::runtime
