#include "ui/web/page_pool.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/strings.h"
#include "ui/expr/eval_context.h"
#include "ui/web/protocol/shared_picture.h"

namespace vitrine::ui {
namespace {

// How long a page that was loaded ahead waits for a turn that is late, or does not come.
constexpr Duration patience_for_turn = std::chrono::seconds(1);

// "de_DE.UTF-8" gives "de-DE".
std::string language_of(const Locale& locale) {
    std::string language = locale.name().substr(0, locale.name().find_first_of(".@"));
    std::ranges::replace(language, '_', '-');
    return language == "C" ? "en" : language;
}

}  // namespace

// A page that is only loaded ahead keeps its news for its turn.
bool WebPagePool::has_news() const {
    return std::ranges::any_of(pages_, [&](const auto& entry) {
        const OpenPage& page = entry.second;
        return page.is_shown ? page.loader->has_news()
                             : page.needed_until <= now_ && !page.loader->is_taking_snapshot();
    });
}

void WebPagePool::begin(Time now, std::shared_ptr<WebContext> context, bool is_kiosk) {
    now_ = now;
    context_ = std::move(context);
    is_kiosk_ = is_kiosk;
    for (auto& [name, page] : pages_) {
        page.is_shown = false;
    }
}

// A snapshot may take longer than its page's turn. It is finished, so that the next turn has it.
Time WebPagePool::end() {
    Time next = never;
    for (auto& [name, page] : pages_) {
        if (page.needed_until > now_ + lead + patience_for_turn) {
            page.needed_until = Time::min();  // The clock has been set back.
        }
        if (page.is_shown) {
            continue;
        }
        if (page.needed_until > now_) {
            next = std::min(next, page.needed_until);
        } else if (!page.loader->is_taking_snapshot()) {
            retire(page);
        }
    }
    std::erase_if(pages_, [](const auto& entry) { return !entry.second.loader; });
    std::erase_if(closing_, [](const auto& loader) { return loader->is_closed(); });
    return next;
}

void WebPagePool::close_all() {
    for (auto& [name, page] : std::exchange(pages_, {})) {
        retire(page);
    }
}

WebPagePool::Lookup WebPagePool::show(const WebPageSpec& page, Extent size, double scale,
                                      bool is_prefetch, EvalContext& context) {
    if (is_prefetch && (!context.is_live() || context.now > now_ + lead)) {
        return {};
    }
    const auto note = [&](std::string_view cause) {
        context.note({page.location,
                      fmt::format("cannot show the web page {}: {}", quote(page.name()), cause)});
    };
    if (!size.fits_in({web::max_page_side, web::max_page_side})) {
        note(fmt::format("it is {}, and a side may have at most {} pixels", to_string(size),
                         web::max_page_side));
        return {.unavailable = true};
    }
    if (!context_) {
        return {std::make_shared<PagePicture>(PagePicture{size})};
    }

    const bool is_interactive = !page.snapshot && page.interactive.value_or(is_kiosk_);
    const std::string name =
        fmt::format("{} {} {} {} {} {}", page.identity, to_string(size), scale, is_interactive,
                    context.zone().name(), context.locale().name());
    OpenPage& open = pages_[name];
    if (!open.loader) {
        const web::PageRequest request{.size = size,
                                       .zoom = scale,
                                       .is_interactive = is_interactive,
                                       .is_snapshot = page.snapshot || !context.is_live(),
                                       .time_zone = context.zone().name(),
                                       .language = language_of(context.locale())};
        open.loader = std::make_shared<PageLoader>(PageJob{page, request, name, !context.is_live()},
                                                   context_);
    }
    if (is_prefetch) {
        open.needed_until = std::max(open.needed_until, context.now + patience_for_turn);
        return {};
    }

    open.is_shown = true;
    const PageLoader::Status status = open.loader->take_status(!context.is_live());
    if (!status.failure.empty()) {
        note(status.failure);
    }
    return {status.picture, !status.picture && !status.is_reading_cache,
            is_interactive ? open.loader : nullptr};
}

void WebPagePool::retire(OpenPage& page) {
    page.loader->stop();
    closing_.push_back(std::move(page.loader));
}

}  // namespace vitrine::ui
