#include "ui/style/shadow.h"

namespace vitrine::ui {
namespace {

yaml::Keys shadow_keys(Shadow& shadow) {
    return {
        key("x", shadow.x, yaml::number(-500, 500), "How many pixels it lies to the right"),
        key("y", shadow.y, yaml::number(-500, 500), "How many pixels it lies lower"),
        key("blur", shadow.blur, yaml::number(0, 200), "How many pixels its edge fades over"),
        key("color", shadow.color, color(), "Its colour where it is strongest"),
    };
}

}  // namespace

yaml::Key shadow_key(std::optional<Shadow>& shadow) {
    const yaml::ValueType<Shadow> record =
        yaml::record("true, or { x, y, blur, color }", "a shadow", shadow_keys);
    yaml::Key made = key("shadow", shadow, record,
                         "Casts a shadow. `true` means `{ x: 0, y: 4, blur: 12, color: "
                         "\"#00000080\" }`");
    made.read = [&shadow, record](const yaml::Node& node, yaml::Report& report) {
        if (node.type == yaml::Node::Type::map) {
            shadow = record.read(node, report);
            return;
        }
        try {
            shadow = yaml::boolean().read(node, report) ? std::optional(Shadow()) : std::nullopt;
        } catch (const BadInput&) {
            yaml::reject(node, "true, false or a map such as { y: 4, blur: 12, color: black }");
        }
    };
    made.schema = yaml::either_schema(yaml::boolean().schema, record.schema);
    return made;
}

}  // namespace vitrine::ui
