#include "ui/loader/widget_registry.h"

#include <set>

#include "tests/support/check.h"

namespace vitrine::test {
namespace {

TEST_CASE("no widget has two keys of one name, as the first would hide the second") {
    REQUIRE(!ui::widget_types().empty());
    for (const ui::WidgetType& type : ui::widget_types()) {
        const std::shared_ptr<ui::Widget> widget = type.make();
        std::set<std::string> names;
        for (const yaml::Key& key : widget->keys()) {
            const std::string name = std::string(type.name) + '.' + std::string(key.name);
            CHECK_MESSAGE(names.insert(name).second, name);
        }
    }
}

}  // namespace
}  // namespace vitrine::test
