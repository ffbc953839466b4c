#include "base/strings.h"
#include "base/unicode.h"
#include "runtime/api/route_groups.h"
#include "runtime/control/kept_variables.h"

namespace vitrine::runtime {
namespace {

Duration duration_in(const Json& body) {
    constexpr double a_year = 366 * 86'400.0;
    return std::chrono::round<Duration>(
        std::chrono::duration<double>(number_in(body, "seconds", 0.001, a_year)));
}

// These two count what the layout of any screen declares.
ui::Variables declared_variables(const Sign& sign) {
    ui::Variables all;
    for (size_t screen = 0; screen < sign.layout()->screens.size(); ++screen) {
        const ui::Variables& own = content_of(sign.layout(), screen)->variables;
        all.insert(own.begin(), own.end());
    }
    return all;
}

std::vector<std::string> declared_pages(const Sign& sign) {
    std::vector<std::string> all;
    for (size_t screen = 0; screen < sign.layout()->screens.size(); ++screen) {
        for (const ui::Page& page : content_of(sign.layout(), screen)->pages) {
            all.push_back(page.name);
        }
    }
    return all;
}

void require_among(const std::vector<std::string>& known, const std::string& kind,
                   const std::string& name) {
    yaml::Report report;
    report.name_references = {{kind, name, {}}};
    report.check_name_references(kind, known);
    report.throw_errors();
}

Json list_variables(const ControlContext& control) {
    const ui::Variables& overridden = control.override_store.overrides()->variables;
    Json all = Json::object();
    for (const auto& [name, first] : declared_variables(control.sign)) {
        const auto found = overridden.find(name);
        all[name] = {{"value", found != overridden.end() ? found->second : first},
                     {"default", first}};
    }
    return all;
}

// All names are checked before any variable is set.
void set_variables(const ControlContext& control, const Json& body) {
    const ui::Variables values = variables_in(body);
    std::vector<std::string> known;
    for (const auto& [name, first] : declared_variables(control.sign)) {
        known.push_back(name);
    }
    for (const auto& [name, value] : body.items()) {
        if (!value.is_null() || !control.override_store.overrides()->variables.contains(name)) {
            require_among(known, "variable", name);
        }
    }
    for (const auto& [name, value] : body.items()) {
        control.override_store.set_variable(
            name, value.is_null() ? std::nullopt : std::optional(values.at(name)));
    }
}

WebResponse patch_variables(const ControlContext& control, const ApiRequest& request,
                            const Json& body) {
    const std::string keep = request.parameter("keep");
    if (!keep.empty() && keep != "true" && keep != "false") {
        throw BadInput({}, "keep: expected true or false, found " + quote(keep));
    }
    change_sign(control, [&] { set_variables(control, body); });
    if (keep == "true") {
        keep_variables(control.state.variables(), body);
    }
    return {204};
}

void show_page(const ControlContext& control, const Json& body) {
    require_among(declared_pages(control.sign), "page", text_in(body, "name"));
    control.override_store.show_page(text_in(body, "name"), control.now, duration_in(body));
}

void show_message(const ControlContext& control, const Json& body) {
    constexpr int longest = 2000;
    const std::string text = text_in(body, "text");
    if (text.empty() || count_characters(text) > longest) {
        throw BadInput({}, "'text': expected 1 to 2,000 characters");
    }
    control.override_store.show_message(text, control.now, duration_in(body));
}

void set_power(const ControlContext& control, const Json& body) {
    const std::string power = text_in(body, "power");
    if (power != "on" && power != "off" && power != "auto") {
        throw BadInput({}, "'power': expected on, off or auto, found " + quote(power));
    }
    control.override_store.set_power(power == "auto" ? std::nullopt : std::optional(power == "on"));
}

}  // namespace

Routes override_routes(const ControlContext& control) {
    const auto starting = [&](void (*start)(const ControlContext&, const Json&)) {
        return with_json([&control, start](const ApiRequest&, const Json& body) {
            change_sign(control, [&] { start(control, body); });
            return WebResponse{204};
        });
    };
    const auto ending = [&](Task end) {
        return without_body([&control, end = std::move(end)](const ApiRequest&) {
            change_sign(control, end);
            return WebResponse{204};
        });
    };
    OverrideStore& store = control.override_store;
    return {
        {"GET", "/v1/variables", without_body([&](const ApiRequest&) {
             return json_response(control.mailbox.ask([&] { return list_variables(control); }));
         })},
        {"PATCH", "/v1/variables", with_json(std::bind_front(patch_variables, std::cref(control)))},
        {"PUT", "/v1/page", starting(show_page)},
        {"DELETE", "/v1/page", ending([&] { store.show_page("", control.now, {}); })},
        {"PUT", "/v1/message", starting(show_message)},
        {"DELETE", "/v1/message", ending([&] { store.show_message("", control.now, {}); })},
        {"PUT", "/v1/power", starting(set_power)},
    };
}

}  // namespace vitrine::runtime
