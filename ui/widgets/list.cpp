#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/strings.h"
#include "ui/expr/selection.h"
#include "ui/text/text_block.h"
#include "ui/widgets/box_style.h"

namespace vitrine::ui {
namespace {

class ListWidget : public Widget {
public:
    yaml::Keys keys() override {
        const auto of_a_row = text_template(NameScope::of_a_row);
        return yaml::Keys{
                   key("source", source_, source_name(),
                       "The name of the source whose rows are shown")
                       .required(),
                   key("text", text_, of_a_row,
                       "The text of each row. Bare names are the row's columns")
                       .required(),
                   key("detail", detail_, of_a_row, "A second, smaller line of each row"),
                   key("badge", badge_, of_a_row, "A few words at the right of each row"),
                   key("on_press", actions_, actions(NameScope::of_a_row),
                       "What happens when a row is tapped. Bare names are that row's columns"),
                   key("selected", selected_, expression(NameScope::of_a_row),
                       "A row for which this holds is shown as selected"),
                   key("accent", accent_, color(), "The colour behind a selected row"),
                   key("accent_text", accent_text_, color(), "The colour of a selected row's text"),
                   key("row_height", row_height_, yaml::number(4, yaml::max_side),
                       "The height of each row. By default it follows from `size` and `detail`"),
                   key("gap", gap_, yaml::number(0, 1000), "The space between rows"),
                   key("empty", empty_, text_template(),
                       "The text that is shown while there are no rows"),
               } +
               query_keys(query_) + box_style_keys(box_style_) + text_style_keys(style_);
    }

    [[nodiscard]] WidgetTraits traits() const override { return {.takes_input = true}; }

    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const std::vector<Value> selection = select_rows(source_, context, query_);
        const double height = row_height_.value_or(std::round(style_.size * (detail_ ? 3.2 : 2.4)));
        const double pitch = height + gap_;
        const double total = pitch * static_cast<double>(selection.size()) - gap_;

        const std::string id = context.node_id();
        const double range = std::max(total - box.height, 0.0);
        const double desired = parse_number(context.read(session_key::scroll(id))).value_or(0);
        const Scrolling scrolling{id, std::clamp(desired, 0.0, range), range};
        context.hit_areas.push_back({.id = id, .box = box, .scrolling = scrolling});

        recorder.clip_to(box);
        if (selection.empty()) {
            TextStyle faint = style_;
            faint.color = faded(faint.color, 0.6);
            draw_text(recorder, {box.x, box.y, box.width, height}, empty_.text(context), faint);
        }
        const double lane = range > 0 ? style_.size / 2 : 0;
        draw_bar(recorder, {box.right() - lane / 3, box.y, lane / 3, box.height}, scrolling);

        for (size_t index = 0; index < selection.size(); ++index) {
            const Box row{box.x, box.y + pitch * static_cast<double>(index) - scrolling.offset,
                          box.width - lane, height};
            if (row.y < box.bottom() && row.bottom() > box.y) {
                const Scope scope = context.scope().with_item(selection[index]);
                const std::string row_id = fmt::format("{}/{}", id, index);
                context.hit_areas.push_back({.id = row_id,
                                             .box = intersect(row, box),
                                             .actions = &actions_,
                                             .row = scope,
                                             .scrolling = scrolling});
                draw_row(recorder, row, scope, context.is_set(session_key::pressed(row_id)),
                         context);
            }
        }
    }

private:
    void draw_bar(DrawRecorder& recorder, const Box& lane, const Scrolling& scrolling) const {
        const double length = std::max(lane.height * lane.height / (lane.height + scrolling.range),
                                       std::min(style_.size, lane.height));
        const double share = scrolling.range > 0 ? scrolling.offset / scrolling.range : 0;
        recorder.fill({lane.x, lane.y + (lane.height - length) * share, lane.width, length},
                      faded(style_.color, 0.3), lane.width / 2);
    }

    void draw_row(DrawRecorder& recorder, const Box& row, const Scope& scope, bool pressed,
                  DrawContext& context) const {
        BoxStyle face = box_style_;
        TextStyle style = style_;
        if (selected_ && selected_->holds(context, scope)) {
            face = {.background = accent_, .radius = face.radius};
            style.color = accent_text_;
        }
        face.draw(recorder, row, pressed && !actions_.empty());

        TextStyle small = style;
        small.size *= 0.7;
        small.weight = 400;
        small.color = faded(style.color, 0.72);
        const double margin = std::min(style.size * 0.7, row.width / 4);
        Box inner{row.x + margin, row.y, row.width - 2 * margin, row.height};
        if (badge_) {
            TextStyle right = small;
            right.align = TextAlign::right;
            const TextBlock badge({badge_->text(context, scope)}, right, inner.width, row.height);
            badge.draw(recorder, inner);
            inner.width = std::max(inner.width - badge.width() - margin / 2, 0.0);
        }

        const double line = style.size * 1.5;
        const double below = detail_ ? style.size : 0;
        const double room = style.wrap ? std::max(row.height - below, line) : line;
        style.valign = small.valign = 0.5;
        const TextBlock text({text_.text(context, scope)}, style, inner.width, room);
        const double height = std::clamp(text.height(), line, room);
        const double spare = row.height - height - below;
        const double top = row.y + spare * (spare > 0 ? style_.valign : 0.5);
        text.draw(recorder, {inner.x, top, inner.width, height});
        if (detail_) {
            draw_text(recorder,
                      {inner.x, top + height - small.size * 0.22, inner.width, small.size * 1.5},
                      detail_->text(context, scope), small);
        }
    }

    std::string source_;
    Query query_;
    Template text_;
    std::optional<Template> detail_;
    std::optional<Template> badge_;
    Actions actions_;
    std::optional<Expression> selected_;
    Color accent_ = default_accent;
    Color accent_text_ = white;
    std::optional<double> row_height_;
    double gap_ = 10;
    Template empty_;
    BoxStyle box_style_;
    TextStyle style_{.size = 36, .valign = 0.5, .wrap = false};
};

}  // namespace

extern const WidgetType list_widget =
    widget_type<ListWidget>("list", "The rows of a source, to scroll and to choose from.");

}  // namespace vitrine::ui
