#include "tests/support/kiosk_fixture.h"

#include "runtime/sources/store.h"

namespace vitrine::test {

KioskFixture::KioskFixture(const std::string& layout, const std::string& board,
                           const std::vector<std::pair<std::string, std::string>>& files)
    : fixture("layers: []", shipped_profile(board, "320x180@1000")) {
    for (const auto& [name, content] : files) {
        fixture.temp_dir.write(name, content);
    }
    const auto loaded = ui::load_layout(fixture.temp_dir.write("sign.yaml", layout));
    runtime::SourceStore sources(fixture.temp_dir / "cache");
    sources.set_layout(*loaded, fixture.now);
    fixture.inputs.data = sources.data();
    fixture.output_manager->set_layout(loaded);
    input_controller_.emplace(loaded, false);
    pass(1s);
}

void KioskFixture::send(ui::InputEvent event, Duration gap) {
    fixture.now += gap;
    event.time = fixture.now.time_since_epoch();
    input_controller_->handle(event, *fixture.output_manager, fixture.now, fixture.inputs);
    pass(0s);
}

void KioskFixture::move_to(Point point, Duration gap) {
    send({.x = (point.x + 0.5) / 320, .y = (point.y + 0.5) / 180}, gap);
}

void KioskFixture::press(Point point) {
    move_to(point);
    send({.type = ui::InputEvent::Type::press});
}

void KioskFixture::tap(Point point) {
    press(point);
    release();
}

void KioskFixture::type(std::string_view keys, Duration gap) {
    for (const char key : keys) {
        send({.type = ui::InputEvent::Type::key, .text = {key}}, gap);
    }
}

void KioskFixture::pass(Duration duration) {
    fixture.now += duration;
    due = input_controller_->step(*fixture.output_manager, fixture.now, fixture.inputs);
    fixture.step();
    due = std::min(due, fixture.due);
}

std::string KioskFixture::value(const std::string& variable) const {
    const auto found = fixture.inputs.session->values.find(variable);
    return found != fixture.inputs.session->values.end() ? found->second : "(unset)";
}

}  // namespace vitrine::test
