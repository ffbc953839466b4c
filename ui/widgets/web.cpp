#include "ui/widgets/web_sprite.h"

namespace vitrine::ui {
namespace {

class WebWidget : public MovingWidget {
public:
    yaml::Keys keys() override {
        return web_page_keys(page_) +
               yaml::Keys{key("fallback", children, elements(),
                              "The widgets that are shown until the page has given a picture")};
    }

    void check(const yaml::Node& node, yaml::Report& report) override { page_.check(node, report); }

    [[nodiscard]] WidgetTraits traits() const override {
        return {.takes_input = page_.interactive.value_or(false), .shows_web_page = true};
    }

    void emit_sprites(const Box& box, SpriteSink& sink, DrawContext& context) const override {
        sink.wants_fallback = !emit_web_sprite(page_, sink.start, {.dst = box}, sink, context);
    }

private:
    WebPageSpec page_;
};

}  // namespace

extern const WidgetType web_widget = widget_type<WebWidget>(
    "web", "A web page, either live or as a snapshot that is taken again from time to time.");

}  // namespace vitrine::ui
