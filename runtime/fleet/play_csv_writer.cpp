#include "runtime/fleet/play_csv_writer.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

#include <fstream>

#include "base/file.h"
#include "base/strings.h"
#include "base/timer_fd.h"
#include "runtime/fleet/broker_config.h"
#include "runtime/net/json.h"

namespace vitrine::runtime {
namespace {

// Without the byte-order mark, Excel reads UTF-8 as the system's code page.
constexpr std::string_view csv_heading =
    "\xef\xbb\xbfkey,device,start,seconds,connector,bundle,kind,name\r\n";

// A spreadsheet would run "=1+1", and make a number or a date of "007", "1e5" or "Mar 4". Only a
// leading apostrophe stops all of that, so any text that might be taken so gets one.
std::string text_cell(std::string_view text) {
    const bool starts_with_letter =
        !text.empty() &&
        (std::isalpha(static_cast<unsigned char>(text[0])) != 0 || (text[0] & 0x80) != 0);
    const std::string word = lowercase(text);
    const size_t digit = word.find_first_of("0123456789");
    const bool dated = digit != std::string::npos &&
                       word.find_first_not_of("0123456789 -/.,", digit) == std::string::npos &&
                       word.size() > 3 &&
                       std::string_view(" jan feb mar apr may jun jul aug sep oct nov dec")
                               .find(' ' + word.substr(0, 3)) != std::string_view::npos;
    std::string cell =
        text.empty() || (starts_with_letter && !dated && word != "true" && word != "false") ? "\""
                                                                                            : "\"'";
    for (const char letter : escape_controls(text)) {
        cell.append(letter == '"' ? 2 : 1, letter);
    }
    return cell + '"';
}

std::string row_of(const std::string& key, const std::string& device, const Json& play) {
    if (!play.is_array() || play.size() != 6 || !play[1].is_number_unsigned() ||
        std::count_if(play.begin(), play.end(),
                      [](const Json& part) { return part.is_string(); }) != 5 ||
        !ui::parse_rfc3339(play[0])) {
        throw BadInput({}, "a play in the batch is malformed");
    }
    const auto text = [&](size_t index) { return text_cell(play[index].get<std::string>()); };
    return fmt::format("{},{},{},{:.3f},{},{},{},{}\r\n", key, text_cell(device),
                       timestamp(*ui::parse_rfc3339(play[0])), play[1].get<double>() / 1000,
                       text(2), text(3), text(4), text(5));
}

}  // namespace

PlayCsvWriter::PlayCsvWriter(const std::filesystem::path& path)
    : path_(path),
      file_(checked_fd(open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666),
                       ("cannot write " + path.string()).c_str())) {
    if (flock(file_.get(), LOCK_EX | LOCK_NB) != 0) {
        throw std::runtime_error("another collector is writing " + path.string());
    }
    std::ifstream old(path, std::ios::binary);
    uint64_t whole_lines = 0;
    for (std::string line; std::getline(old, line);
         whole_lines += old.eof() ? 0 : line.size() + 1) {
        if (whole_lines == 0 &&
            !(old.eof() ? csv_heading.starts_with(line) : line + '\n' == csv_heading)) {
            throw BadInput(FileLocation::start_of(path),
                           "this file is not one that `vitrine fleet plays` wrote, or it was saved "
                           "again; name another");
        }
        if (!old.eof()) {
            keys_.insert(line.substr(0, line.find(',')));
        }
    }
    resize_file(path, whole_lines);
    write_all(file_, whole_lines == 0 ? csv_heading : "", path);
    flush_to_disk(absolute(path).parent_path());
}

void PlayCsvWriter::add(const std::string& device, std::string_view batch) {
    const Json json = parse_object(batch);
    const std::string id = checked_name(text_in(json, "id"), "a batch's id");
    if (json.value("version", Json()) != 1 || !json.contains("plays") ||
        !json["plays"].is_array()) {
        throw BadInput({}, "the batch is malformed, or of a later version");
    }
    std::string rows;
    std::vector<std::string> keys;
    for (size_t index = 0; index < json["plays"].size(); ++index) {
        std::string key =
            fmt::format("play:{}:{}:{}", checked_name(device, "a screen's name"), id, index);
        if (!keys_.contains(key)) {
            rows += row_of(key, device, json["plays"][index]);
            keys.push_back(std::move(key));
        }
    }
    write_all(file_, rows, path_);
    flush_to_disk(path_);
    keys_.insert(keys.begin(), keys.end());
    added_ += keys.size();
}

}  // namespace vitrine::runtime
