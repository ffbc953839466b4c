#pragma once

#include <deque>

#include "ui/input/resolved_request.h"
#include "ui/model/layout.h"

namespace vitrine::ui {

// Carries out actions. It keeps the session's variables and pages, and the open requests.
class ActionRunner {
public:
    // The session goes on, without the variables and pages that the new layout lacks.
    void set_layout(std::shared_ptr<const Layout> layout);

    void run(const Actions& actions, const Scope& scope, Time now, const SceneInputs& inputs);

    // Forgets the visitor, and returns to the attract page.
    void go_home(Time now);

    // Whether that has happened since the last call.
    [[nodiscard]] bool take_end_of_visit() { return std::exchange(has_visit_ended_, false); }

    [[nodiscard]] std::string value_of(const std::string& variable,
                                       const SceneInputs& inputs) const;

    // Whoever takes it sends it, and then calls `answer`, with an empty `failure` for a 2xx.
    [[nodiscard]] std::optional<ResolvedRequest> take_request();
    void answer(const std::string& failure, std::string_view body, Time now,
                const SceneInputs& inputs);

    [[nodiscard]] std::vector<Publication> take_publications() {
        return std::exchange(publications_, {});
    }
    [[nodiscard]] std::vector<Problem> take_problems() { return std::exchange(problems_, {}); }

    SessionState session;

private:
    struct PendingRequest {
        ResolvedRequest call;
        Actions then;
        Actions otherwise;
        bool sent = false;
        bool visitor_gone = false;
    };

    void run(const Action& action, const Scope& scope, Time now, const SceneInputs& inputs);
    void enqueue(PendingRequest pending);
    void conclude(const PendingRequest& pending, const std::string& failure, std::string_view body,
                  Time now, const SceneInputs& inputs);
    [[nodiscard]] SceneEnvironment environment_for(const SceneInputs& inputs) const;
    void show_page(const std::string& name, Time now);

    std::shared_ptr<const Layout> layout_;
    std::vector<std::string> history_;
    std::deque<PendingRequest> pending_;  // only the first is ever on its way
    std::vector<Publication> publications_;
    std::vector<Problem> problems_;
    bool has_visit_ended_ = false;
};

}  // namespace vitrine::ui
