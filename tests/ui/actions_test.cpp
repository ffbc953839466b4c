#include "base/strings.h"
#include "tests/support/check.h"
#include "tests/support/files.h"
#include "ui/input/action_runner.h"
#include "ui/loader/load_layout.h"

namespace vitrine::test {
namespace {

// The actions are those of `on_touch`.
struct Performance {
    explicit Performance(const std::string& actions)
        : layout(ui::load_layout(
              temp_dir.write("sign.yaml",
                             "variables: { a: '', b: '' }\npages: [{ name: one, layers: [] }]\n"
                             "kiosk:\n  on_touch: " +
                                 actions))) {
        temp_dir.write("token", "sesame\n");
        action_runner.set_layout(layout);
    }

    std::optional<ui::ResolvedRequest> with_typed(const std::string& text) {
        action_runner.session.values["a"] = text;
        action_runner.run(layout->kiosk->on_touch, {}, {}, {});
        return action_runner.take_request();
    }

    TempDir temp_dir;
    std::shared_ptr<const ui::Layout> layout;
    ui::ActionRunner action_runner;
};

const std::string hostile = "x/../\"&b=${file:token}#\r\n{{ now }}";

TEST_CASE("typed text stays data in a URL, a JSON body and a form") {
    const std::string encoded =
        "x%2F..%2F%22%26b%3D%24%7Bfile%3Atoken%7D%23%0D%0A%7B%7B%20now%20%7D%7D";
    const ui::ResolvedRequest get =
        Performance("{ request: { url: 'http://host/{{ vars.a }}?key=${file:token}' } }")
            .with_typed(hostile)
            .value();
    CHECK(get.method == "GET");
    CHECK(get.url == "http://host/" + encoded + "?key=sesame");

    const ui::ResolvedRequest json =
        Performance("{ request: { url: 'http://host/', json: { a: '{{ vars.a }}' } } }")
            .with_typed(hostile)
            .value();
    CHECK(json.method == "POST");
    CHECK(json.body == R"({"a":"x/../\"&b=${file:token}#\r\n{{ now }}"})");

    CHECK(Performance("{ request: { url: 'http://host/', form: { a: '{{ vars.a }}', b: c } } }")
              .with_typed(hostile)
              .value()
              .body == "a=" + encoded + "&b=c");
}

TEST_CASE("every method can be named, in any case") {
    for (const std::string method : {"GET", "POST", "PUT", "PATCH", "DELETE"}) {
        for (const std::string& typed : {method, lowercase(method)}) {
            Performance kiosk("{ request: { url: 'http://host/', method: " + typed + " } }");
            CHECK(kiosk.with_typed("").value().method == method);
        }
    }
}

TEST_CASE("typed text in a header names no secret and starts no other header") {
    const std::string request =
        "{ request: { url: 'http://host/', headers: { Who: '${file:token} {{ vars.a }}' } } }";
    CHECK(Performance(request).with_typed("${file:token}").value().headers ==
          std::vector<std::string>{"Who: sesame ${file:token}"});
    CHECK(!Performance(request).with_typed(hostile));
}

TEST_CASE("an answer that is not JSON is reported if a field of it was wanted") {
    Performance kiosk("{ request: { url: 'http://host/', then: { set: { b: '{{ seat }}' } } } }");
    CHECK(kiosk.with_typed("").has_value());
    kiosk.action_runner.answer("", "<html>Log in</html>", {}, {});
    CHECK(contains(kiosk.action_runner.take_problems().at(1).message, "not a JSON object"));
}

TEST_CASE("adding texts is reported, without what was typed") {
    Performance kiosk("{ set: { b: \"{{ vars.a + '!' }}\" } }");
    CHECK(!kiosk.with_typed("private"));
    CHECK(kiosk.action_runner.take_problems().at(0).message ==
          "warning: '+' needs numbers or times, not '<hidden>'; to join texts, write a ~ b");
}

TEST_CASE("input that a server sends back is not reported, though its variable was cleared") {
    Performance kiosk(
        "[{ request: { url: 'http://host/{{ vars.a }}', then: { set: { b: '{{ name + 1 }}' } } } },"
        " { set: { a: '' } }]");
    CHECK(kiosk.with_typed("private").has_value());
    kiosk.action_runner.answer("", R"({"name": "private"})", {}, {});
    CHECK(kiosk.action_runner.take_problems().at(0).message ==
          "warning: '+' needs numbers or times, not '<hidden>'; to join texts, write a ~ b");
}

TEST_CASE("typed dots do not climb a path") {
    Performance kiosk(
        "{ request: { url: 'http://host/a/{{ vars.a }}/b', else: { set: { b: failed } } } }");
    CHECK(!kiosk.with_typed(".."));
    CHECK(kiosk.action_runner.session.values["b"] == "failed");
}

TEST_CASE("one request is on its way at a time, and its answer goes only to its visitor") {
    Performance kiosk("{ request: { url: 'http://host/', then: { set: { b: '{{ seat }}' } } } }");
    CHECK(kiosk.with_typed("").has_value());
    CHECK(!kiosk.with_typed(""));
    kiosk.action_runner.answer("", R"({"seat": "12A"})", {}, {});
    CHECK(kiosk.action_runner.session.values["b"] == "12A");

    CHECK(kiosk.with_typed("").has_value());
    kiosk.action_runner.go_home({});
    kiosk.action_runner.answer("", R"({"seat": "12A"})", {}, {});
    CHECK(kiosk.action_runner.session.values.empty());
}

TEST_CASE("requests wait their turn, also behind that of a visitor who has gone") {
    Performance kiosk("{ request: { url: 'http://host/{{ vars.a }}', then: { set: { b: ok } } } }");
    CHECK(kiosk.with_typed("first").has_value());
    kiosk.action_runner.go_home({});
    CHECK(!kiosk.with_typed("first"));
    CHECK(!kiosk.with_typed("second"));

    kiosk.action_runner.answer("", "", {}, {});
    CHECK(kiosk.action_runner.session.values["b"].empty());
    CHECK(kiosk.action_runner.take_request().value().url == "http://host/first");
    kiosk.action_runner.answer("", "", {}, {});
    CHECK(kiosk.action_runner.session.values["b"] == "ok");
    CHECK(kiosk.action_runner.take_request().value().url == "http://host/second");

    kiosk.action_runner.set_layout(kiosk.layout);
    kiosk.action_runner.answer("", "", {}, {});
    CHECK(kiosk.action_runner.session.values.empty());
}

TEST_CASE("a code keeps its leading zeros when it is compared with text") {
    Performance kiosk(
        R"({ set: { b: "{{ vars.a == '0123' }} {{ vars.a == 123 }} {{ vars.a > '99' }}" } })");
    std::ignore = kiosk.with_typed("123");
    CHECK(kiosk.action_runner.session.values["b"] == "false true true");
    std::ignore = kiosk.with_typed("0123");
    CHECK(kiosk.action_runner.session.values["b"] == "true true true");
}

TEST_CASE("a wrong action is refused where it stands") {
    for (const auto& [actions, message] : std::vector<std::pair<std::string, std::string>>{
             {"{ go: on }", "4:19: there is no page 'on'"},
             {"{ set: { c: 1 } }", "4:22: there is no variable 'c'"},
             {"{ set: { a: '{{ vars.c }}' } }", "there is no variable 'c'"},
             {"{ run: reboot }", "unknown key 'run'"},
             {"quit", "expected back, home, wake"},
             {"{ request: { url: 'http://{{ vars.a }}/' } }", "not in the host"},
             {"{ request: { url: '{{ vars.a }}' } }", "starts with http://"},
             {"{ publish: { topic: 'a/#' } }", "without + or #"},
             {"home\n  keys: { F99: home }", "there is no key 'F99'"},
         }) {
        std::string said;
        try {
            const Performance refused(actions);
        } catch (const BadInput& bad) {
            said = bad.what();
        }
        CAPTURE(said);
        CHECK(contains(said, message));
    }
}

}  // namespace
}  // namespace vitrine::test
