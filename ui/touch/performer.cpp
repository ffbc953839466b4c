#include "ui/touch/performer.h"

#include <algorithm>

#include "base/file.h"
#include "base/unicode.h"

namespace vitrine::ui {
namespace {

constexpr size_t most_history = 100;
constexpr size_t most_variable_bytes = 64 << 10;

// The first object of a JSON answer, as a row. Any other answer has no fields.
Table fields_of(std::string_view body, const Place& place) {
    const ReadOptions options;
    Reading reading{options, place};
    try {
        Table table = read_table(Format::json, body, reading);
        table.rows.resize(1);
        return table;
    } catch (const BadInput&) {
        return {{}, {{}}};
    }
}

std::string within_limit(std::string text) {
    text.resize(valid_utf8_length(std::string_view(text).substr(0, most_variable_bytes)));
    return text;
}

}  // namespace

void Performer::set_layout(std::shared_ptr<const Layout> layout) {
    layout_ = std::move(layout);
    std::erase_if(visit.values,
                  [&](const auto& entry) { return !layout_->variables.contains(entry.first); });

    // They may name sources that are gone.
    if (awaited_) {
        awaited_ = {.place = awaited_->place};
    }
}

void Performer::perform(const Actions& actions, Scope scope, Time now, const World& world) {
    for (const Action& action : actions) {
        perform(action, scope, now, world);
    }
}

// All of one `set` reads the values from before it, and a request reads those after.
void Performer::perform(const Action& action, Scope scope, Time now, const World& world) {
    Setting setting = setting_in(world);
    Moment moment(now, setting);

    visit.awake = visit.awake || action.wake;
    for (const auto& [name, value] : action.set) {
        visit.values[name] = within_limit(value.text(moment, scope));
    }
    if (!action.go.empty() && action.go != visit.page.name) {
        history_.erase(history_.begin(),
                       history_.begin() + (history_.size() < most_history ? 0 : 1));
        history_.push_back(visit.page.name);
        show_page(action.go, now);
    }
    if (action.back && !history_.empty()) {
        show_page(history_.back(), now);
        history_.pop_back();
    }
    setting.world.visit = std::make_shared<const Visit>(visit);
    if (action.publish) {
        publications_.push_back(make_publication(*action.publish, moment, scope));
    }
    if (action.request && !awaited_) {
        awaited_ = action.request;
        try {
            call_ = make_call(*action.request, moment, scope);
        } catch (const FileError& error) {
            answer(error.what(), "", now, world);
        }
    }
    if (action.home) {
        go_home(now);
    }
    problems_.insert(problems_.end(), setting.notes.begin(), setting.notes.end());
}

void Performer::go_home(Time now) {
    if (!visit.page.name.empty()) {
        show_page("", now);
    }
    visit.values.clear();
    history_.clear();
    if (awaited_) {
        awaited_ = {.place = awaited_->place};
    }
}

std::string Performer::value_of(const std::string& variable, const World& world) const {
    Setting setting = setting_in(world);
    return Moment({}, setting).variable(variable).text;
}

Setting Performer::setting_in(const World& world) const {
    Setting setting = layout_->setting();
    setting.world = world;
    setting.world.visit = std::make_shared<const Visit>(visit);
    return setting;
}

void Performer::answer(const std::string& failure, std::string_view body, Time now,
                       const World& world) {
    const Request request = std::exchange(awaited_, std::nullopt).value();
    if (!failure.empty()) {
        problems_.push_back({request.place, "the request failed: " + failure});
    }
    const Table fields = fields_of(body, request.place);
    perform(failure.empty() ? request.then : request.otherwise, {&fields, fields.rows.data()}, now,
            world);
}

void Performer::show_page(const std::string& name, Time now) {
    visit.page = {name, now, visit.page.name, visit.page.since.value_or(now)};
}

}  // namespace vitrine::ui
