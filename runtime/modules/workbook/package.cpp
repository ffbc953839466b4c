#include "runtime/modules/workbook/package.h"

#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "base/owned.h"
#include "base/source_limits.h"

namespace vitrine::ui::workbook {
namespace {

constexpr const char* damaged = "the workbook is damaged or cut short; save it again";

bool same_but_for_case(std::string_view a, std::string_view b) {
    const auto lower = [](char letter) { return std::tolower(static_cast<unsigned char>(letter)); };
    return std::ranges::equal(a, b, {}, lower, lower);
}

template <class T>
std::optional<T> parse_whole(std::string_view text) {
    T number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number)
                                                                    : std::nullopt;
}

std::string read_workbook(std::string_view bytes, const std::string& wanted, Sheet& sheet) {
    try {
        Package package(bytes);
        return read_xlsx(package, wanted, sheet) || read_ods(package, wanted, sheet)
                   ? ""
                   : "this ZIP file is not a workbook; save it as .xlsx or .ods";
    } catch (const Unreadable& error) {
        return error.what();
    }
}

}  // namespace

// The size that the archive states for a part is not trusted, so the bytes are counted.
std::optional<std::string> Package::unpack(std::string_view name) {
    const Owned<archive, archive_read_free> zip(archive_read_new());
    archive_read_support_format_zip_seekable(zip.get());
    int status = archive_read_open_memory(zip.get(), bytes_.data(), bytes_.size());
    for (bool found = false; !found;) {
        archive_entry* entry = nullptr;
        status = status < ARCHIVE_WARN ? status : archive_read_next_header(zip.get(), &entry);
        if (status == ARCHIVE_EOF) {
            return std::nullopt;
        }
        if (status < ARCHIVE_WARN || entry == nullptr) {
            throw Unreadable(damaged);
        }
        const char* const path = archive_entry_pathname(entry);
        found = path != nullptr && same_but_for_case(path, name);
    }

    std::string content;
    std::array<char, 16384> block{};
    while (const la_ssize_t size = archive_read_data(zip.get(), block.data(), block.size())) {
        if (size < 0) {
            throw Unreadable(damaged);
        }
        unpacked_ += size;
        if (unpacked_ > max_unpacked_mib << 20) {
            throw Unreadable("the workbook unpacks to more than the limit of 32 MiB");
        }
        content.append(block.data(), size);
    }
    return content;
}

pugi::xml_document Package::part(std::string_view name) {
    pugi::xml_document document;
    const std::optional<std::string> xml = unpack(name);
    if (!xml) {
        return document;
    }
    // Each tag or attribute takes some 50 bytes once it is parsed, however short it is.
    constexpr std::ptrdiff_t most_nodes = 4'000'000;
    if (std::ranges::count_if(*xml, [](char letter) { return letter == '<' || letter == '='; }) >
        most_nodes) {
        throw Unreadable("the workbook is past the limit of 4,000,000 tags and attributes");
    }
    if (!document.load_buffer(xml->data(), xml->size(),
                              pugi::parse_default | pugi::parse_ws_pcdata)) {
        throw Unreadable("the workbook is damaged, or has a password; save it again without one");
    }
    return document;
}

void CellSink::add(SheetCell cell) {
    if (cell.kind == SheetCell::Kind::text && cell.text.empty()) {
        return;
    }
    text_bytes_ += cell.text.size() + cell.format.size();
    if (sheet_.cells.size() >= max_table_cells || cell.column >= max_table_columns) {
        throw Unreadable("the sheet is past the limit of 1,000 columns or 1,000,000 cells");
    }
    if (text_bytes_ > max_source_mib << 20) {
        throw Unreadable("the sheet is past the limit of 16 MiB of text");
    }
    sheet_.cells.push_back(std::move(cell));
}

std::string_view local_name(const char* name) {
    const std::string_view whole = name;
    return whole.substr(whole.find(':') + 1);
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
    return parent.find_child([&](pugi::xml_node node) { return local_name(node.name()) == name; });
}

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
    std::vector<pugi::xml_node> found;
    std::copy_if(parent.begin(), parent.end(), std::back_inserter(found),
                 [&](pugi::xml_node node) { return local_name(node.name()) == name; });
    return found;
}

std::string_view attribute(pugi::xml_node node, std::string_view name) {
    return node
        .find_attribute([&](pugi::xml_attribute one) { return local_name(one.name()) == name; })
        .value();
}

std::optional<double> to_number(std::string_view text) {
    const std::optional<double> number = parse_whole<double>(text);
    return number && std::isfinite(*number) ? number : std::nullopt;
}

std::optional<uint32_t> to_count(std::string_view text) {
    return parse_whole<uint32_t>(text);
}

// A sheet that is called "2" comes before the second sheet.
std::optional<size_t> choose_sheet(Sheet& sheet, const std::vector<bool>& hidden,
                                   const std::string& wanted) {
    std::optional<size_t> chosen;
    for (size_t index = 0; index < sheet.names.size() && !chosen; ++index) {
        if (wanted.empty() ? !hidden[index] : same_but_for_case(sheet.names[index], wanted)) {
            chosen = index;
        }
    }
    if (const uint32_t number = to_count(wanted).value_or(0);
        !chosen && number >= 1 && number <= sheet.names.size()) {
        chosen = number - 1;
    }
    sheet.was_found = chosen.has_value();
    return chosen;
}

VITRINE_EXPORT_MODULE(WorkbookModule, read_workbook);

}  // namespace vitrine::ui::workbook
