#pragma once

#include "runtime/sign/input_controller.h"
#include "tests/support/output_fixture.h"

namespace vitrine::test {

// An OutputFixture with a visitor. Points are in the panel's own pixels, as in `read_pixels`.
class KioskFixture {
public:
    explicit KioskFixture(const std::string& layout, const std::string& board = "virtual",
                          const std::vector<std::pair<std::string, std::string>>& files = {});

    // Each of these lets `gap` pass first, and steps afterwards.
    void send(ui::InputEvent event, Duration gap = 20ms);
    void move_to(Point point, Duration gap = 20ms);
    void press(Point point);
    void release(Duration gap = 20ms) { send({.type = ui::InputEvent::Type::release}, gap); }
    void tap(Point point);
    void type(std::string_view keys, Duration gap = 200ms);
    void pass(Duration duration);

    [[nodiscard]] uint32_t colour_at(Point point) const {
        return fixture.read_pixels().row(point.y)[point.x];
    }
    [[nodiscard]] std::string value(const std::string& variable) const;

    OutputFixture fixture;
    Time due = never;

private:
    std::optional<runtime::InputController> input_controller_;
};

}  // namespace vitrine::test
