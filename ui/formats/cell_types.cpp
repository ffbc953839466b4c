#include "ui/formats/cell_types.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/replace_all.h"
#include "base/strings.h"

namespace vitrine::ui {
namespace {

constexpr std::array<std::string_view, 6> unit_signs{"€", "$", "£", "¥", "₹", "%"};

// Japanese and Chinese keyboards type these full-width forms.
std::string with_narrow_digits(std::string text) {
    constexpr std::string_view narrow = "0123456789.,-";
    constexpr std::string_view wide = "０１２３４５６７８９．，－";
    constexpr size_t width = wide.size() / narrow.size();
    if (text.find(wide.front()) != std::string::npos) {
        for (size_t index = 0; index < narrow.size(); ++index) {
            replace_all(text, wide.substr(index * width, width), narrow.substr(index, 1));
        }
    }
    return text;
}

bool has_unit(std::string_view text) {
    return std::ranges::any_of(
        unit_signs, [&](std::string_view sign) { return text.find(sign) != std::string::npos; });
}

// The accounting format writes a negative amount in parentheses, and zero as a dash.
std::string plain_amount(std::string_view amount) {
    if (amount.starts_with('(') && amount.ends_with(')')) {
        return fmt::format("-{}", trim(amount.substr(1, amount.size() - 2)));
    }
    return std::string(amount == "-" ? "0" : amount);
}

// Removes a currency or percent sign, and makes each spelling of a space or a minus plain.
std::string bare_number(std::string text) {
    if (std::ranges::all_of(text, [](unsigned char letter) { return std::isalnum(letter) != 0; })) {
        return text;
    }
    for (const std::string_view space : {"\u00a0", "\u202f", "\u2009", "'", "\u2019"}) {
        replace_all(text, space, " ");
    }
    replace_all(text, "\u2212", "-");
    const bool is_amount = has_unit(text);
    for (const std::string_view sign : unit_signs) {
        replace_all(text, sign, "");
    }
    return with_narrow_digits(is_amount ? plain_amount(trim(text)) : std::string(trim(text)));
}

bool has_only_digits(std::string_view text) {
    return std::ranges::all_of(text, [](char letter) { return letter >= '0' && letter <= '9'; });
}

// Digits with a leading zero, as in a room or a telephone number, are not a number.
// A spreadsheet writes an exponent with its sign, as in 5E+00, which tells it from a code like 5E3.
std::optional<double> read_number(const std::string& bare, DecimalMark mark) {
    constexpr size_t exact_digits = 15;
    if (bare.empty() || std::isalpha(static_cast<unsigned char>(bare.front())) != 0) {
        return std::nullopt;
    }
    if (bare.size() <= exact_digits && bare.front() != '0' && has_only_digits(bare)) {
        return parse_number(bare);
    }
    if (const size_t exponent = bare.find_first_of("eE"); exponent != std::string::npos) {
        std::string plain = bare;
        std::ranges::replace(plain, mark == DecimalMark::comma ? ',' : '.', '.');
        const bool is_signed = bare[exponent + 1] == '+' || bare[exponent + 1] == '-';
        const bool has_other_mark =
            bare.find(mark == DecimalMark::comma ? '.' : ',') != std::string::npos;
        return is_signed && !has_other_mark && bare.size() - exponent >= 4 ? parse_number(plain)
                                                                           : std::nullopt;
    }
    const std::vector<std::string_view> halves =
        split(bare, mark == DecimalMark::comma ? ',' : '.');
    std::string whole(halves.front().substr(halves.front().starts_with('-') ? 1 : 0));
    std::replace(whole.begin(), whole.end(), mark == DecimalMark::comma ? '.' : ',', ' ');
    const std::vector<std::string_view> groups = split(whole, ' ');
    const bool grouped_well =
        groups.size() == 1 || (!groups[0].empty() && groups[0].size() <= 3 &&
                               std::all_of(groups.begin() + 1, groups.end(),
                                           [](auto group) { return group.size() == 3; }));
    std::erase(whole, ' ');

    if (halves.size() > 2 || !grouped_well || whole.size() > exact_digits ||
        (whole.size() > 1 && whole[0] == '0') || !has_only_digits(whole) || halves.back().empty()) {
        return std::nullopt;
    }
    return parse_number(fmt::format("{}{}.{}", bare.starts_with('-') ? "-" : "", whole,
                                    halves.size() == 2 ? halves[1] : ""));
}

// A workbook's cells may have their types already.
bool may_be_typed(const Value& cell) {
    return cell.type == Value::Type::text && !cell.number && cell.text.size() <= 64 &&
           (with_narrow_digits(cell.text).find_first_of("0123456789") != std::string::npos ||
            has_unit(cell.text));
}

// Counts the cells that can be read in only one of two ways.
template <class Choice>
struct Evidence {
    Choice first;
    Choice second;
    int for_first = 0;
    int for_second = 0;

    void weigh(bool reads_as_first, bool reads_as_second) {
        for_first += reads_as_first && !reads_as_second ? 1 : 0;
        for_second += reads_as_second && !reads_as_first ? 1 : 0;
    }

    [[nodiscard]] Choice verdict(Choice otherwise) const {
        if ((for_first > 0) == (for_second > 0)) {
            return otherwise;
        }
        return for_first > 0 ? first : second;
    }
};

struct Spelling {
    DecimalMark mark;
    DateOrder order;
};

// Finds the spelling that some columns show. Where they show none, it is that of `fallback`.
Spelling judge(const Table& table, size_t first_column, size_t end_column, Spelling fallback) {
    Evidence<DecimalMark> marks{DecimalMark::point, DecimalMark::comma};
    Evidence<DateOrder> orders{DateOrder::day_first, DateOrder::month_first};
    for (const Row& row : table.rows) {
        for (size_t column = first_column; column < std::min(end_column, row.size()); ++column) {
            const std::string& text = row[column].text;
            if (!has_only_digits(text) && may_be_typed(row[column])) {
                const std::string bare = bare_number(text);
                marks.weigh(read_number(bare, marks.first).has_value(),
                            read_number(bare, marks.second).has_value());
                orders.weigh(parse_date(text, orders.first).has_value(),
                             parse_date(text, orders.second).has_value());
            }
        }
    }
    return {marks.verdict(fallback.mark), orders.verdict(fallback.order)};
}

// Returns what to tell the author if the cell is ambiguous.
const char* type_cell(Value& cell, Spelling spelling, const TimeZone& zone) {
    const std::string bare = bare_number(cell.text);
    const std::optional<double> by_point = read_number(bare, DecimalMark::point);
    const std::optional<double> by_comma = read_number(bare, DecimalMark::comma);
    if (by_point && by_comma && by_point != by_comma && spelling.mark == DecimalMark::unknown) {
        return "`decimal: point` or `decimal: comma`";
    }
    if (spelling.mark == DecimalMark::unknown) {
        cell.number = by_point ? by_point : by_comma;
    } else {
        cell.number = spelling.mark == DecimalMark::comma ? by_comma : by_point;
    }

    if (cell.number) {
        cell.type = has_unit(cell.text) ? Value::Type::text : Value::Type::number;
    } else if (const std::optional<DateTime> date = parse_date(cell.text, spelling.order)) {
        cell.type = date->time_of_day ? Value::Type::time : Value::Type::date;
        cell.time = date->instant(zone);
    } else if (spelling.order == DateOrder::unknown &&
               parse_date(cell.text, DateOrder::day_first)) {
        return "`dates: day-first` or `dates: month-first`";
    }
    return nullptr;
}

}  // namespace

void type_cells(Table& table, const std::vector<int>& lines, char delimiter, ReadContext& reading) {
    // Where commas part the fields, the locale that wrote them has a decimal point.
    const Spelling of_file =
        judge(table, 0, table.columns.size(),
              {delimiter == ',' ? DecimalMark::point : DecimalMark::unknown, DateOrder::unknown});

    for (size_t column = 0; column < table.columns.size(); ++column) {
        Spelling spelling = judge(table, column, column + 1, of_file);
        spelling.mark = reading.options.decimal != DecimalMark::unknown ? reading.options.decimal
                                                                        : spelling.mark;
        spelling.order =
            reading.options.dates != DateOrder::unknown ? reading.options.dates : spelling.order;

        bool warned = false;
        for (size_t index = 0; index < table.rows.size(); ++index) {
            Value& cell = table.rows[index][column];
            const char* const remedy =
                may_be_typed(cell) ? type_cell(cell, spelling, reading.zone) : nullptr;
            if (remedy != nullptr && !std::exchange(warned, true)) {
                reading.warnings.push_back(
                    {reading.start.at(lines[index], 1),
                     fmt::format("warning: {} in column {} is ambiguous, so it stays text; give "
                                 "the source {}",
                                 quote(cell.text), quote(table.columns[column]), remedy)});
            }
        }
    }
}

}  // namespace vitrine::ui
