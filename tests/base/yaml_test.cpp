#include "base/strings.h"
#include "base/unicode.h"
#include "base/yaml/document.h"
#include "tests/support/check.h"
#include "tests/support/files.h"

namespace vitrine::test {
namespace {

using namespace std::string_literals;

yaml::Document parse(const std::string& text) {
    return yaml::parse_document(text, FileLocation::start_of("f"));
}

std::string complaint(const std::string& text) {
    try {
        const yaml::Document document = parse(text);
        return document.problems.empty() ? "" : document.problems.front().text();
    } catch (const BadInput& bad) {
        return bad.what();
    }
}

std::string repeated(const std::string& text, size_t count) {
    std::string result;
    while (count-- > 0) {
        result += text;
    }
    return result;
}

TEST_CASE("every Unicode encoding and line ending reads alike") {
    const std::string expected = "a: \u00e9\U0001F600\n";
    for (const std::string& bytes : {
             "\xef\xbb\xbf" + expected,
             "a: \u00e9\U0001F600\r\n"s,
             "a: \u00e9\U0001F600\r"s,
             "\xff\xfe"
             "a\0:\0 \0\xe9\0\x3d\xd8\x00\xde\r\0\n\0"s,
             "\xfe\xff\0a\0:\0 \0\xe9\xd8\x3d\xde\x00\0\n"s,
             "a\0:\0 \0\xe9\0\x3d\xd8\x00\xde\n\0"s,
             "\xff\xfe\0\0a\0\0\0:\0\0\0 \0\0\0\xe9\0\0\0\x00\xf6\x01\0\n\0\0\0"s,
         }) {
        CHECK(decode_text(bytes, {}) == expected);
    }
}

TEST_CASE("merge keys give way to a map's own keys, and to earlier merges") {
    const auto root = parse("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 3, <<: [*a, *b]}").root;
    const yaml::Node& merged = *root->find("c");
    CHECK(merged.find("x")->text == "3");
    CHECK(merged.find("y")->text == "1");
    CHECK(merged.find("z")->text == "2");
}

TEST_CASE("columns count characters, not bytes") {
    CHECK(parse("a: [\u00e9\u00e9\u00e9, b]").root->find("a")->items[1]->location.column == 10);
}

TEST_CASE("tabs are allowed where they are content") {
    CHECK(parse("a: |\n  one\n  \ttwo\nb: \"x\ty\"\n\t\n").root->find("a")->text == "one\n\ttwo\n");
}

TEST_CASE("each slip is named with its place") {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"a: 1\nb: 2\na: 3", "f:3:1: duplicate key 'a'; it is already set on line 1"},
        {"a:\n\tb: 1", "f:2:1: a tab indents this line"},
        {"a:\n\u00a0 b: 1", "f:2:1: a no-break space indents"},
        {"a:\n  - { b: #102030, c: 1 }\n  - {}",
         "f:2:10: YAML takes an unquoted #102030 for a comment"},
        {"a: caf\xe9", "f:1:7: byte 0xE9 is not UTF-8"},
        {"a: 1\0"s, "f:1:5: this is not a text file"},
        {"\xff\xfe"
         "a\0\x3d\xd8"s,
         "f:1:2: this UTF-16 file is damaged"},
        {"a: \"\\0\"", "f:1:4: an escape in this text"},
        {"a: %H", "f:1:4: not valid YAML"},
        {"a: &x [*x]", "f:1:8: this alias refers to a value that contains it"},
        {"a: 1\n---\nb: 2", "f:3:1: a second YAML document"},
        {"<<: 3", "f:1:1: '<<' merges a map"},
        {",", "f:1:1: "},  // yaml-cpp 0.9 refuses this itself, and older versions never end it.
    };
    for (const auto& [text, start] : cases) {
        CHECK(complaint(text).substr(0, start.size()) == start);
    }
}

TEST_CASE("the limits hold at their edges, and through aliases") {
    CHECK(complaint(repeated("[", 64) + repeated("]", 64)).empty());
    CHECK(contains(complaint(repeated("[", 65) + repeated("]", 65)), "more than 64 levels"));
    CHECK(contains(complaint("a: &a " + repeated("[", 40) + repeated("]", 40) +
                             "\nb: " + repeated("[", 30) + "*a" + repeated("]", 30)),
                   "more than 64 levels"));

    const std::string thousand = "- &a [" + repeated("1,", 998) + "]\n";
    CHECK(complaint(thousand + repeated("- *a\n", 199) + repeated("- 1\n", 199)).empty());
    CHECK(contains(complaint(thousand + repeated("- *a\n", 199) + repeated("- 1\n", 200)),
                   "200,000 nodes"));
    CHECK(contains(complaint("- &a " + repeated("x", 100'000) + "\n" + repeated("- *a\n", 200)),
                   "16 MiB of text"));
}

TEST_CASE("messages keep a user's text inert and short") {
    CHECK(escape_controls("a\nb\x1b[2J\xc2\x9b") == "a\\x0ab\\x1b[2J\\x9b");
    CHECK(quote("x" + repeated("\u00e9", 200)) == "'x" + repeated("\u00e9", 49) + "...'");
}

TEST_CASE("a misspelling finds its word, and nonsense does not") {
    const std::vector<std::string> words{"color", "size", "src", "dst", "background"};
    CHECK(closest("colour", words) == "color");
    CHECK(closest("szie", words) == "size");
    CHECK(closest("BackGround", words) == "background");
    CHECK_FALSE(closest("volume", words));
}

}  // namespace
}  // namespace vitrine::test
