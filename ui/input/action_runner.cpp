#include "ui/input/action_runner.h"

#include <algorithm>

#include "base/file.h"
#include "base/unicode.h"

namespace vitrine::ui {
namespace {

constexpr size_t most_history = 100;
constexpr size_t most_errands = 16;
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

    // Sequels may name sources that are gone. Without them the visitor would wait in vain.
    for (Errand& errand : errands_) {
        if (!errand.then.empty() || !errand.otherwise.empty()) {
            errand.then = errand.otherwise = {Action{.home = true}};
        }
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
    if (const std::optional<Request>& request = action.request) {
        Errand errand{{.place = request->place}, request->then, request->otherwise};
        try {
            errand.call = make_call(*request, moment, scope);
            enqueue(errand);
        } catch (const FileError& error) {
            conclude(errand, error.what(), "", now, world);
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
    for (Errand& errand : errands_) {
        errand.visitor_gone = true;
    }
}

void Performer::enqueue(Errand errand) {
    const Call& call = errand.call;
    if (std::any_of(errands_.begin(), errands_.end(), [&](const Errand& other) {
            return !other.visitor_gone && other.call.method == call.method &&
                   other.call.url == call.url && other.call.headers == call.headers &&
                   other.call.body == call.body;
        })) {
        return;
    }
    if (errands_.size() > most_errands) {
        throw FileError("too many others are waiting");
    }
    errands_.push_back(std::move(errand));
}

std::optional<Call> Performer::take_call() {
    if (errands_.empty() || std::exchange(errands_.front().sent, true)) {
        return std::nullopt;
    }
    return errands_.front().call;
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
    const Errand errand = std::move(errands_.at(0));
    errands_.pop_front();
    conclude(errand, failure, body, now, world);
}

void Performer::conclude(const Errand& errand, const std::string& failure, std::string_view body,
                         Time now, const World& world) {
    if (!failure.empty()) {
        problems_.push_back({errand.call.place, "the request failed: " + failure});
    }
    if (!errand.visitor_gone) {
        const Table fields = fields_of(body, errand.call.place);
        const size_t earlier = problems_.size();
        perform(failure.empty() ? errand.then : errand.otherwise, {&fields, fields.rows.data()},
                now, world);
        if (failure.empty() && fields.columns.empty() && problems_.size() > earlier) {
            problems_.push_back({errand.call.place, "the answer is not a JSON object with fields"});
        }
    }
}

void Performer::show_page(const std::string& name, Time now) {
    visit.page = {name, now, visit.page.name, visit.page.since.value_or(now)};
}

}  // namespace vitrine::ui
