// The protocol's rarer turns. tests/kernel/test_cec.py runs it against the kernel and v4l-utils.

#include <fmt/core.h>

#include "runtime/cec/discovery.h"
#include "runtime/cec/tv_controller.h"
#include "tests/support/output_fixture.h"

namespace vitrine::test {
namespace {

// Messages are written as they are on the wire: sender and receiver, opcode, operands.
const std::string ask_power = "408f";
const std::string take_input = "4f822000";
const std::string wake_and_ask = "4004 " + take_input + " " + ask_power;
const std::string standby_and_ask = "4036 " + ask_power;

struct Bus {
    explicit Bus(bool on) {
        controller.set_address({0x2000, CEC_LOG_ADDR_PLAYBACK_1});
        controller.set_wanted(on);
    }

    std::string sent() {
        due = controller.step(now);
        std::string text;
        for (const cec_msg& message : controller.take_outgoing()) {
            text += text.empty() ? "" : " ";
            for (const uint8_t byte : std::span(message.msg, message.len)) {
                text += fmt::format("{:02x}", byte);
            }
        }
        return text;
    }

    std::string sent_next() {
        now = due;
        return sent();
    }

    std::string answer_to(std::initializer_list<uint8_t> bytes) {
        cec_msg message{.len = static_cast<uint32_t>(bytes.size())};
        std::copy(bytes.begin(), bytes.end(), message.msg);
        controller.receive(message);
        return sent();
    }

    std::string tv_reports(uint8_t status) { return answer_to({0x04, 0x90, status}); }

    cec::TvController controller;
    Time now = morning;
    Time due = never;
};

TEST_CASE("a TV is told until it obeys, and is then only asked") {
    Bus bus(true);
    CHECK(bus.sent() == wake_and_ask);
    CHECK(bus.tv_reports(CEC_OP_POWER_STATUS_TO_ON).empty());
    CHECK(bus.sent_next() == wake_and_ask);
    CHECK(bus.tv_reports(CEC_OP_POWER_STATUS_ON) == take_input);
    for (int round = 0; round < 10; ++round) {
        CHECK(bus.sent_next() == ask_power);
        CHECK(bus.tv_reports(CEC_OP_POWER_STATUS_ON).empty());
    }
    CHECK(bus.due - bus.now == 1min);

    SUBCASE("one that switches itself off is woken") {
        CHECK(bus.tv_reports(CEC_OP_POWER_STATUS_STANDBY) == wake_and_ask);
    }
    SUBCASE("one that is switched to another input is left there") {
        CHECK(bus.answer_to({0x0f, 0x85}) == take_input);
        CHECK(bus.answer_to({0x0f, 0x80, 0x20, 0x00, 0x10, 0x00}).empty());
        CHECK(!bus.controller.is_active_source());
        CHECK(bus.answer_to({0x0f, 0x85}).empty());
        CHECK(bus.sent_next() == ask_power);
        CHECK(bus.answer_to({0x0f, 0x86, 0x20, 0x00}) == take_input);
    }
    SUBCASE("one that is switched on at night is left on") {
        bus.controller.set_wanted(false);
        CHECK(bus.sent() == standby_and_ask);
        CHECK(bus.tv_reports(CEC_OP_POWER_STATUS_STANDBY).empty());
        CHECK(bus.tv_reports(CEC_OP_POWER_STATUS_ON).empty());
        CHECK(bus.sent_next() == ask_power);
    }
}

TEST_CASE("a TV that never answers is not told for ever") {
    Bus bus(true);
    int commands = 0;
    for (std::string sent = bus.sent(); bus.now < morning + 1h; sent = bus.sent_next()) {
        commands += sent == wake_and_ask ? 1 : 0;
    }
    CHECK(commands == 6);
    CHECK(bus.controller.power() == cec::TvPower::unknown);
}

TEST_CASE("a TV that looks unplugged in standby is woken without an address") {
    Bus bus(false);
    CHECK(bus.sent() == standby_and_ask);
    bus.controller.set_address({});
    CHECK(bus.sent().empty());
    CHECK(bus.due == never);

    bus.controller.set_wanted(true);
    CHECK(bus.sent() == "f004");
    bus.controller.set_address({0x2000, CEC_LOG_ADDR_PLAYBACK_1});
    CHECK(bus.sent() == wake_and_ask);
}

TEST_CASE("an unknown request is refused, but never a refusal or a broadcast") {
    Bus bus(true);
    bus.sent();
    CHECK(bus.answer_to({0x04, 0x1a, 0x03}) == "40001a00");
    CHECK(bus.answer_to({0x04, 0x00, 0x04, 0x00}).empty());
    CHECK(bus.answer_to({0x0f, 0x87, 0, 0, 0}).empty());
    CHECK(bus.answer_to({0x54, 0x8f}) == "459000");
}

TEST_CASE("a connector gets its own CEC adapter, or else the only one that could be it") {
    std::vector<cec::AdapterInfo> adapters{{"/dev/cec0", {"card1", "HDMI-A-1"}},
                                           {"/dev/cec1", {"card1", "HDMI-A-2"}},
                                           {.path = "/dev/cec2", .is_input = true}};
    const auto choice = [&](const char* card, const char* connector) {
        return cec::choose_adapter(adapters, {card, connector});
    };
    CHECK(choice("card1", "hdmi-a-2") == "/dev/cec1");
    CHECK(choice("card1", "") == "/dev/cec0");
    CHECK_THROWS_WITH(choice("card0", "HDMI-A-1"), "this connector has no CEC adapter");

    adapters.push_back({"/dev/cec3"});
    CHECK(choice("card0", "HDMI-A-1") == "/dev/cec3");
    CHECK(choice("card1", "HDMI-A-1") == "/dev/cec0");

    adapters.push_back({"/dev/cec4"});
    CHECK_THROWS_WITH(
        choice("card0", "HDMI-A-1"),
        "the TV could be on /dev/cec3 or /dev/cec4; name its adapter, as in `cec: /dev/cec3`");
}

TEST_CASE("an EDID gives the physical address, and one that is cut short gives none") {
    using namespace std::string_literals;
    std::string edid(128, '\0');
    edid += "\x02\x03\x0d\x00"s + "\x42\x10\x04" + "\x65\x03\x0c\x00\x31\x00"s;
    CHECK(cec::physical_address_in(edid) == CEC_PHYS_ADDR_INVALID);
    edid.resize(256);
    CHECK(cec::physical_address_in(edid) == 0x3100);
}

}  // namespace
}  // namespace vitrine::test
