#include <algorithm>
#include <cmath>

#include "ui/expr/selection.h"
#include "ui/model/widget.h"
#include "ui/text/text_block.h"

namespace vitrine::ui {
namespace {

struct Highlight {
    Expression condition;
    Color color = white;
};

yaml::Keys highlight_keys(Highlight& highlight) {
    return {
        key("if", highlight.condition, expression(NameScope::of_a_row), "A condition on the row")
            .required(),
        key("color", highlight.color, color(),
            "The colour of the cell's text while the condition holds")
            .required(),
    };
}

struct Column {
    std::string title;
    Template text;
    std::optional<Length> width;
    std::optional<Alignment> align;
    SpanStyle style;
    std::vector<Highlight> highlights;
};

yaml::Keys column_keys(Column& column) {
    return yaml::Keys{
               key("title", column.title, yaml::text(), "In the header"),
               key("text", column.text, text_template(NameScope::of_a_row), "The text of each cell")
                   .required(),
               key("width", column.width, length(), "Default: a share of what is left"),
               key("align", column.align, horizontal_alignment(),
                   "Where the text lies in the column. Default: as in the table"),
               key("highlight", column.highlights,
                   yaml::one_or_many(yaml::record("{ if, color }", "a highlight", highlight_keys)),
                   "The first that holds colours the cell"),
           } +
           span_style_keys(column.style);
}

class TableWidget : public Widget {
public:
    yaml::Keys keys() override {
        return yaml::Keys{
                   key("source", source_, source_name(),
                       "The name of the source whose rows are shown")
                       .required(),
                   key("columns", columns_,
                       yaml::list_of(
                           yaml::record("{ text, title, width, align, highlight, and span style }",
                                        "a column", column_keys)),
                       "The table's columns. In a column's `text`, bare names are the row's, as in "
                       "`{{ price }}`. Its `highlight` is `{ if, color }`, or a list of those")
                       .required(),
                   key("row_height", row_height_, yaml::number(4, yaml::max_side),
                       "The height of each row. Default: 1.8 times `size`"),
                   key("page_time", page_time_, duration(std::chrono::milliseconds(100)),
                       "How long each page is shown, if the rows need several"),
                   key("header", header_,
                       yaml::record("span style", "a header's style", span_style_keys),
                       "The style of the titles, if any column has one"),
                   key("cell_padding", padding_, yaml::number(0, 1000),
                       "The space at the left and right of each cell"),
                   key("stripe", stripe_, color(), "The colour behind every other row"),
                   key("rule", rule_, color(), "The colour of a line under each row"),
                   key("empty", empty_, text_template(),
                       "The text that is shown while there are no rows"),
               } +
               query_keys(query_) + text_style_keys(style_);
    }

    // Each cell is a mark of its own, so a changed cell dirties nothing else.
    void draw(DrawRecorder& recorder, const Box& box, DrawContext& context) const override {
        const std::vector<Value> selection = select_rows(source_, context, query_);
        Box row{box.x, box.y, box.width,
                std::min(row_height_.value_or(std::round(style_.size * 1.8)), box.height)};
        if (row.height < 1) {
            return;
        }
        if (std::any_of(columns_.begin(), columns_.end(),
                        [](const Column& column) { return !column.title.empty(); })) {
            draw_row(recorder, row, false,
                     [&](const Column& column) { return std::pair(column.title, header_); });
            row.y += row.height;
        }

        const auto per_page =
            static_cast<size_t>(std::max((box.bottom() - row.y + 0.5) / row.height, 1.0));
        const auto pages = static_cast<int64_t>((selection.size() + per_page - 1) / per_page);
        size_t first = 0;
        if (pages > 1) {
            first = (context.now - period_start(context.now, pages * page_time_)) / page_time_ *
                    per_page;
            context.expect(period_start(context.now, page_time_) + page_time_);
        } else if (pages == 0) {
            draw_text(recorder, {row.x + padding_, row.y, row.width - 2 * padding_, row.height},
                      empty_.text(context), style_);
        }

        for (size_t index = first; index < std::min(first + per_page, selection.size());
             ++index, row.y += row.height) {
            const Scope scope = context.scope().with_item(selection[index]);
            draw_row(recorder, row, (index - first) % 2 == 0, [&](const Column& column) {
                return std::pair(column.text.text(context, scope),
                                 style_of(column, scope, context));
            });
        }
    }

private:
    static SpanStyle style_of(const Column& column, const Scope& scope, DrawContext& context) {
        SpanStyle style = column.style;
        const auto found =
            std::find_if(column.highlights.begin(), column.highlights.end(),
                         [&](const Highlight& one) { return one.condition.holds(context, scope); });
        style.color = found != column.highlights.end() ? found->color : style.color;
        return style;
    }

    void draw_row(
        DrawRecorder& recorder, const Box& row, bool striped,
        const std::function<std::pair<std::string, SpanStyle>(const Column&)>& content_of) const {
        constexpr double rule_width = 2;
        recorder.fill(row, striped ? stripe_ : Color());
        recorder.fill({row.x, row.bottom() - rule_width, row.width, rule_width}, rule_);

        double spare = row.width;
        double sharers = 0;
        for (const Column& column : columns_) {
            spare -= column.width ? column.width->of(row.width) : 0;
            sharers += column.width ? 0 : 1;
        }
        double left = row.x;
        for (const Column& column : columns_) {
            const double width =
                column.width ? column.width->of(row.width) : std::max(spare, 0.0) / sharers;
            const auto [text, span] = content_of(column);
            StyledText styled;
            styled.append(text, span);
            TextStyle style = style_;
            if (column.align) {
                style.align = *column.align == 0
                                  ? TextAlign::left
                                  : (*column.align == 1 ? TextAlign::right : TextAlign::center);
            }
            const Box cell{left + padding_, row.y, std::max(width - 2 * padding_, 0.0), row.height};
            TextBlock(styled, style, cell.width, cell.height).draw(recorder, cell);
            left += width;
        }
    }

    std::string source_;
    Query query_;
    std::vector<Column> columns_;
    std::optional<double> row_height_;
    Duration page_time_ = std::chrono::seconds(8);
    SpanStyle header_;
    double padding_ = 16;
    Color stripe_;
    Color rule_;
    Template empty_;
    TextStyle style_{.valign = 0.5, .wrap = false, .tabular = true};
};

}  // namespace

extern const WidgetType table_widget =
    widget_type<TableWidget>("table", "The rows of a source, a page at a time.");

}  // namespace vitrine::ui
