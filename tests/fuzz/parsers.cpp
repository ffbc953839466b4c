// libFuzzer's entry point for each parser that we wrote; FUZZ_PARSER names one. Refusing an input
// is fine. A crash, undefined behaviour or any other exception is a fault.

#include <archive.h>
#include <archive_entry.h>

#include <fstream>
#include <map>

#include "base/access_policy.h"
#include "base/environment.h"
#include "base/file.h"
#include "base/ip_address.h"
#include "base/strings.h"
#include "base/temporary_folder.h"
#include "base/unicode.h"
#include "display/scanout/panel/profile.h"
#include "runtime/fleet/broker_config.h"
#include "runtime/net/json.h"
#include "ui/expr/eval_context.h"
#include "ui/formats/number_format.h"
#include "ui/formats/readers.h"
#include "ui/image/decoder.h"
#include "ui/image/file_type.h"
#include "ui/loader/load_layout.h"
#include "ui/model/layout.h"
#include "ui/value/timetable.h"

namespace vitrine::test {
namespace {

const Time fuzz_time = *ui::parse_rfc3339("2026-03-14T09:41:57Z");

std::filesystem::path saved(const std::string& bytes) {
    static const TemporaryFolder temp_dir;
    std::filesystem::path path = temp_dir.path() / "input";
    std::ofstream(path, std::ios::binary) << bytes;
    return path;
}

template <class Parse>
void attempt(Parse parse) {
    try {
        std::ignore = parse();
    } catch (const BadInput&) {
        // That is how a parser says no.
    }
}

ui::Table rows_of(ui::Format format, const std::string& bytes) {
    const ui::ReadOptions options;
    ui::ReadContext reading{.options = options, .now = fuzz_time};
    return ui::read_table(format, bytes, reading);
}

// It is confined, so that it names no file of this machine.
void fuzz_layout(const std::string& bytes) {
    const std::filesystem::path file = saved(bytes);
    attempt([&] {
        return ui::load_layout(
            file, ui::AssetCheck::headers, nullptr,
            std::make_shared<const AccessPolicy>(AccessPolicy{file.parent_path()}));
    });
    attempt([&] { return scanout::load_profile(file); });
}

void fuzz_template(const std::string& bytes) {
    static const auto layout = ui::load_layout(saved("variables: { v: 7 }\nlayers: []"));
    static const ui::Value row = ui::Value::of_row(
        std::make_shared<const ui::Table>(rows_of(
            ui::Format::json, R"({"a": 1.5, "b": "x, y", "c": "2026-03-14", "d": [{"e": [1]}]})")),
        0);
    attempt([&] {
        std::string_view text = bytes;
        text = text.substr(0, std::min(valid_utf8_length(text), text.find('\0')));
        const ui::Expression expression{.term = ui::parse_expression(text, {})};
        ui::SceneEnvironment environment = layout->environment();
        ui::EvalContext context(fuzz_time, environment);
        return expression.value(context, ui::Scope().with_item(row, "it", ui::LoopPosition()));
    });
}

void fuzz_values(const std::string& bytes) {
    if (const std::optional<ui::DateTime> date = ui::parse_date(bytes, ui::DateOrder::day_first)) {
        std::ignore = date->instant(ui::TimeZone());
    }
    std::ignore = ui::parse_time_of_day(bytes);
    std::ignore = ui::timetable_time(ui::Value::of_text(bytes));
    std::ignore = ui::parse_rfc3339(bytes);
    std::ignore = ui::parse_duration(bytes);
    std::ignore = ui::parse_color(bytes);
    std::ignore = ui::file_type_of(bytes);
    std::ignore = IpNetwork::parse(bytes);
    attempt([&] {
        const std::string text = "x" + decode_text(bytes, {}) + "\n\nx";
        if (decode_text(encode_like(text, bytes), {}) != text) {
            throw std::logic_error("a saved text is not read back as it was");
        }
        return text;
    });
    attempt([&] { return runtime::BrokerConfig::parse(bytes, ""); });
}

void fuzz_gif(const std::string& bytes) {
    try {
        const auto decoder =
            ui::open_gif({reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size()});
        std::ignore = decoder->profile();
        const size_t frames = decoder->frame_durations().size();
        for (size_t frame = 0; frame < frames && decoder->size().area() < 100'000; ++frame) {
            decoder->next_frame();
        }
    } catch (const FileError&) {
        // That is how a decoder says no.
    }
}

void fuzz_json(const std::string& bytes) {
    attempt([&] { return rows_of(ui::Format::json, bytes); });
    attempt([&] { return runtime::variables_in(runtime::parse_object(bytes)); });
    attempt([&] { return runtime::parse_desired_release(bytes); });
}

// A mutation of a ZIP file seldom survives its checksums, so the parts are also packed afresh: the
// input is split at form feeds, and each piece is a part's name, a line break and its content.
void fuzz_workbook(const std::string& bytes) {
    attempt([&] { return rows_of(ui::Format::workbook, bytes); });

    std::string packed(4 * bytes.size() + (1 << 16), '\0');
    size_t size = 0;
    const Owned<archive, archive_write_free> zip(archive_write_new());
    archive_write_set_format_zip(zip.get());
    archive_write_set_bytes_per_block(zip.get(), 0);
    archive_write_open_memory(zip.get(), packed.data(), packed.size(), &size);
    for (const std::string_view part : split(bytes, '\f')) {
        const std::string_view content = part.substr(part.find('\n') + 1);
        const Owned<archive_entry, archive_entry_free> entry(archive_entry_new());
        archive_entry_set_pathname(entry.get(), std::string(split(part, '\n').front()).c_str());
        archive_entry_set_filetype(entry.get(), AE_IFREG);
        if (archive_write_header(zip.get(), entry.get()) == ARCHIVE_OK) {
            archive_write_data(zip.get(), content.data(), content.size());
        }
    }
    archive_write_close(zip.get());
    attempt([&] { return rows_of(ui::Format::workbook, packed.substr(0, size)); });
}

void fuzz_number_format(const std::string& bytes) {
    const std::string code = bytes.substr(0, std::min<size_t>(valid_utf8_length(bytes), 255));
    std::ignore = ui::kind_of_format(code);
    for (const double number : {0.0, -0.004, 1234.5, 9e14}) {
        std::ignore = ui::apply_number_format(number, code);
    }
}

// With no keys to check, the manifest is read as if a trusted one had signed it.
void fuzz_bundle(const std::string& bytes) {
    const std::filesystem::path file = saved(bytes);
    attempt([&] { return runtime::read_public_keys(file); });
    attempt([&] {
        const UniqueFd archive = open_regular_file(file);
        return runtime::BundleReader(archive, nullptr).release();
    });
}

const std::map<std::string, void (*)(const std::string&)> fuzzers{
    {"bundle", fuzz_bundle},
    {"csv",
     [](const std::string& bytes) { attempt([&] { return rows_of(ui::Format::csv, bytes); }); }},
    {"feed",
     [](const std::string& bytes) { attempt([&] { return rows_of(ui::Format::feed, bytes); }); }},
    {"gif", fuzz_gif},
    {"ics",
     [](const std::string& bytes) {
         const std::string whole = "BEGIN:VCALENDAR\n" + bytes + "\nEND:VCALENDAR";
         attempt([&] { return rows_of(ui::Format::ics, whole); });
     }},
    {"json", fuzz_json},
    {"layout", fuzz_layout},
    {"number_format", fuzz_number_format},
    {"template", fuzz_template},
    {"values", fuzz_values},
    {"workbook", fuzz_workbook},
};

}  // namespace
}  // namespace vitrine::test

// NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    static const auto fuzz =
        vitrine::test::fuzzers.at(vitrine::environment_variable("FUZZ_PARSER"));
    fuzz({data, data + size});
    return 0;
}
