#include <nlohmann/json.hpp>

#include "base/strings.h"
#include "runtime/commands/common.h"

namespace vitrine::runtime {

void check_command(const Arguments& arguments) {
    ui::Layout layout = *load_sign(arguments, ui::Scrutiny::thorough);
    if (!arguments.json) {
        std::printf("%s: ok\n", escape_controls(arguments.file).c_str());
        return;
    }
    yaml::Json json;
    yaml::print_keys(json, ui::layout_keys(layout));
    print_json(json);
}

}  // namespace vitrine::runtime
