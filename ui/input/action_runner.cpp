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
Value fields_of(std::string_view body, const FileLocation& location) {
    const ReadOptions options;
    ReadContext reading{options, location};
    try {
        Table table = read_table(Format::json, body, reading);
        table.rows.resize(1);
        return Value::of_row(std::make_shared<const Table>(std::move(table)), 0);
    } catch (const BadInput&) {
        return Value::of_object({});
    }
}

std::string within_limit(std::string text) {
    text.resize(valid_utf8_length(std::string_view(text).substr(0, most_variable_bytes)));
    return text;
}

}  // namespace

void ActionRunner::set_layout(std::shared_ptr<const Layout> layout) {
    layout_ = std::move(layout);
    std::erase_if(session.values,
                  [&](const auto& entry) { return !layout_->variables.contains(entry.first); });

    // Sequels may name sources that are gone. Without them the visitor would wait in vain.
    for (PendingRequest& pending : pending_) {
        if (!pending.then.empty() || !pending.otherwise.empty()) {
            pending.then = pending.otherwise = {Action{.home = true}};
        }
    }
}

void ActionRunner::run(const Actions& actions, const Scope& scope, Time now,
                       const SceneInputs& inputs) {
    for (const Action& action : actions) {
        run(action, scope, now, inputs);
    }
}

// All of one `set` reads the values from before it, and a request reads those after.
void ActionRunner::run(const Action& action, const Scope& scope, Time now,
                       const SceneInputs& inputs) {
    SceneEnvironment environment = environment_for(inputs);
    EvalContext context(now, environment);

    session.awake = session.awake || action.wake;
    for (const auto& [name, value] : action.set) {
        session.values[name] = within_limit(value.text(context, scope));
    }
    if (!action.go.empty() && action.go != session.page.name) {
        history_.erase(history_.begin(),
                       history_.begin() + (history_.size() < most_history ? 0 : 1));
        history_.push_back(session.page.name);
        show_page(action.go, now);
    }
    if (action.back && !history_.empty()) {
        show_page(history_.back(), now);
        history_.pop_back();
    }
    environment.inputs.session = std::make_shared<const SessionState>(session);
    if (action.publish) {
        publications_.push_back(make_publication(*action.publish, context, scope));
    }
    if (const std::optional<Request>& request = action.request) {
        PendingRequest pending{{.location = request->location}, request->then, request->otherwise};
        try {
            pending.call = resolve_request(*request, context, scope);
            enqueue(pending);
        } catch (const FileError& error) {
            conclude(pending, error.what(), "", now, inputs);
        }
    }
    if (action.home) {
        go_home(now);
    }
    const std::vector<Problem> notes = context.take_notes();
    problems_.insert(problems_.end(), notes.begin(), notes.end());
}

void ActionRunner::go_home(Time now) {
    if (!session.page.name.empty()) {
        show_page("", now);
    }
    session.values.clear();
    history_.clear();
    has_visit_ended_ = true;
    for (PendingRequest& pending : pending_) {
        pending.visitor_gone = true;
    }
}

void ActionRunner::enqueue(PendingRequest pending) {
    const ResolvedRequest& call = pending.call;
    if (std::any_of(pending_.begin(), pending_.end(), [&](const PendingRequest& other) {
            return !other.visitor_gone && other.call.method == call.method &&
                   other.call.url == call.url && other.call.headers == call.headers &&
                   other.call.body == call.body;
        })) {
        return;
    }
    if (pending_.size() > most_errands) {
        throw FileError("too many others are waiting");
    }
    pending_.push_back(std::move(pending));
}

std::optional<ResolvedRequest> ActionRunner::take_request() {
    if (pending_.empty() || std::exchange(pending_.front().sent, true)) {
        return std::nullopt;
    }
    return pending_.front().call;
}

std::string ActionRunner::value_of(const std::string& variable, const SceneInputs& inputs) const {
    return environment_for(inputs).entry(variable);
}

SceneEnvironment ActionRunner::environment_for(const SceneInputs& inputs) const {
    SceneEnvironment environment = layout_->environment();
    environment.acts_for_visitor = true;
    environment.inputs = inputs;
    environment.inputs.session = std::make_shared<const SessionState>(session);
    return environment;
}

void ActionRunner::answer(const std::string& failure, std::string_view body, Time now,
                          const SceneInputs& inputs) {
    const PendingRequest pending = std::move(pending_.at(0));
    pending_.pop_front();
    conclude(pending, failure, body, now, inputs);
}

void ActionRunner::conclude(const PendingRequest& pending, const std::string& failure,
                            std::string_view body, Time now, const SceneInputs& inputs) {
    if (!failure.empty()) {
        problems_.push_back({pending.call.location, "the request failed: " + failure});
    }
    if (!pending.visitor_gone) {
        const Value fields = fields_of(body, pending.call.location);
        const size_t earlier = problems_.size();
        run(failure.empty() ? pending.then : pending.otherwise, Scope().with_item(fields), now,
            inputs);
        if (failure.empty() && fields.table()->columns.empty() && problems_.size() > earlier) {
            problems_.push_back(
                {pending.call.location, "the answer is not a JSON object with fields"});
        }
    }
}

void ActionRunner::show_page(const std::string& name, Time now) {
    session.page = {name, now, session.page.name, session.page.since.value_or(now)};
}

}  // namespace vitrine::ui
