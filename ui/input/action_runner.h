#pragma once

#include <deque>

#include "ui/model/layout.h"
#include "ui/input/resolved_request.h"

namespace vitrine::ui {

// Carries actions out: it keeps a visit's variables and pages, and the requests that await answers.
class Performer {
public:
    // The visit goes on, but for variables and pages that the new layout lacks.
    void set_layout(std::shared_ptr<const Layout> layout);

    void perform(const Actions& actions, Scope scope, Time now, const World& world);

    // Forgets the visitor, and returns to the attract page.
    void go_home(Time now);

    [[nodiscard]] std::string value_of(const std::string& variable, const World& world) const;

    // Whoever takes it sends it, and then calls `answer`, with an empty `failure` for a 2xx.
    [[nodiscard]] std::optional<Call> take_call();
    void answer(const std::string& failure, std::string_view body, Time now, const World& world);

    [[nodiscard]] std::vector<Publication> take_publications() {
        return std::exchange(publications_, {});
    }
    [[nodiscard]] std::vector<Problem> take_problems() { return std::exchange(problems_, {}); }

    Visit visit;

private:
    struct Errand {
        Call call;
        Actions then;
        Actions otherwise;
        bool sent = false;
        bool visitor_gone = false;
    };

    void perform(const Action& action, Scope scope, Time now, const World& world);
    void enqueue(Errand errand);
    void conclude(const Errand& errand, const std::string& failure, std::string_view body, Time now,
                  const World& world);
    [[nodiscard]] Setting setting_in(const World& world) const;
    void show_page(const std::string& name, Time now);

    std::shared_ptr<const Layout> layout_;
    std::vector<std::string> history_;
    std::deque<Errand> errands_;  // only the first is ever on its way
    std::vector<Publication> publications_;
    std::vector<Problem> problems_;
};

}  // namespace vitrine::ui
