#pragma once

#include <map>

#include "ui/web/page_loader.h"

namespace vitrine::ui {

class EvalContext;

// A scene's web pages: those that are on screen, and those whose turn is near.
class WebPagePool {
public:
    static constexpr Duration lead = std::chrono::seconds(10);

    struct Lookup {
        std::shared_ptr<const PagePicture> picture;
        bool unavailable = false;         // There is no picture, and none is about to come.
        std::weak_ptr<PageLoader> input;  // set if the page is interactive
    };

    // Whether a page that is on screen has changed, or a snapshot that has left it is done.
    [[nodiscard]] bool has_news() const;

    // What is not asked for between these two is closed. `end` returns when to be called again.
    void begin(Time now, std::shared_ptr<WebContext> context, bool is_kiosk);
    Time end();

    // Closes all pages, for a screen that is dark.
    void close_all();

    // The page's picture at `size`, where `scale` is the pixels for each of the canvas's. Unless
    // time is running, it waits for the page. A prefetch gets nothing, but loads the page if its
    // time is near.
    [[nodiscard]] Lookup show(const WebPageSpec& page, Extent size, double scale, bool is_prefetch,
                              EvalContext& context);

private:
    struct OpenPage {
        std::shared_ptr<PageLoader> loader;
        Time needed_until = Time::min();  // for a turn that is to come
        bool is_shown = false;
    };

    void retire(OpenPage& page);

    Time now_;
    std::shared_ptr<WebContext> context_;
    bool is_kiosk_ = false;
    std::map<std::string, OpenPage> pages_;
    std::vector<std::shared_ptr<PageLoader>> closing_;
};

}  // namespace vitrine::ui
