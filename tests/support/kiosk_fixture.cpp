#include "tests/support/kiosk_fixture.h"

#include "runtime/sources/store.h"

namespace vitrine::test {

Booth::Booth(const std::string& layout, const std::string& board,
             const std::vector<std::pair<std::string, std::string>>& files)
    : rig("layers: []", shipped_profile(board, "320x180@1000")) {
    for (const auto& [name, content] : files) {
        rig.scratch.write(name, content);
    }
    const auto loaded = ui::load_layout(rig.scratch.write("sign.yaml", layout));
    runtime::SourceStore sources(rig.scratch / "cache");
    sources.set_layout(*loaded, rig.now);
    rig.world.data = sources.data();
    rig.player->set_layout(loaded);
    attendant_.emplace(loaded, false);
    pass(1s);
}

void Booth::send(ui::InputEvent event, Duration gap) {
    rig.now += gap;
    event.time = rig.now.time_since_epoch();
    attendant_->handle(event, *rig.player, rig.now, rig.world);
    pass(0s);
}

void Booth::move_to(Point point, Duration gap) {
    send({.x = (point.x + 0.5) / 320, .y = (point.y + 0.5) / 180}, gap);
}

void Booth::press(Point point) {
    move_to(point);
    send({.type = ui::InputEvent::Type::press});
}

void Booth::tap(Point point) {
    press(point);
    release();
}

void Booth::type(std::string_view keys, Duration gap) {
    for (const char key : keys) {
        send({.type = ui::InputEvent::Type::key, .text = {key}}, gap);
    }
}

void Booth::pass(Duration duration) {
    rig.now += duration;
    due = attendant_->step(*rig.player, rig.now, rig.world);
    rig.step();
    due = std::min(due, rig.due);
}

std::string Booth::value(const std::string& variable) const {
    const auto found = rig.world.visit->values.find(variable);
    return found != rig.world.visit->values.end() ? found->second : "(unset)";
}

}  // namespace vitrine::test
