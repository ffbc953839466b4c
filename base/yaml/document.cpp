#include "base/yaml/document.h"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <istream>
#include <unordered_map>

#include "base/file.h"
#include "base/strings.h"
#include "base/unicode.h"
#include "base/yaml/drafts.h"
#include "base/yaml/syntax_hints.h"

namespace vitrine::yaml {
namespace {

// Hands yaml-cpp the text a block at a time. Its scanner reads a whole flow collection before it
// reports the first item, which takes seconds for megabytes of brackets or commas. So the text is
// cut off once more of those went in than could be nodes, with nothing coming out.
class MeteredText : public std::streambuf {
public:
    explicit MeteredText(std::string& text) : text_(text) { setg(at(0), at(0), at(0)); }

    void note_progress() { unreported_ = 0; }
    [[nodiscard]] bool cut_off() const { return unreported_ > max_nodes; }

private:
    char* at(size_t offset) { return text_.data() + std::min(offset, text_.size()); }

    int_type underflow() override {
        constexpr size_t block_size = 4096;
        const auto offset = static_cast<size_t>(gptr() - at(0));
        if (offset == text_.size() || cut_off()) {
            return traits_type::eof();
        }
        setg(at(0), at(offset), at(offset + block_size));
        unreported_ += std::count_if(gptr(), egptr(), [](char letter) {
            return letter == ',' || letter == '[' || letter == '{';
        });
        return traits_type::to_int_type(*gptr());
    }

    std::string& text_;
    size_t unreported_ = 0;
};

// Turns yaml-cpp's byte offsets, which mostly ascend, into places without rescanning the text.
class Cursor {
public:
    Cursor(std::string_view text, FileLocation start) : text_(text), location_(std::move(start)) {}

    const FileLocation& seek(size_t offset) {
        offset = std::min(offset, text_.size());
        if (offset < offset_) {
            location_ = location_in(text_, offset, location_);
            offset_ = offset;
        }
        for (; offset_ < offset; ++offset_) {
            if (text_[offset_] == '\n') {
                ++location_.line;
                location_.column = 1;
            } else {
                location_.column += count_characters(text_.substr(offset_, 1));
            }
        }
        return location_;
    }

private:
    std::string_view text_;
    FileLocation location_;
    size_t offset_ = 0;
};

// A node, and what it weighs once its aliases are expanded.
struct Subtree {
    std::shared_ptr<Node> node;
    size_t nodes = 1;
    size_t bytes = 0;
    size_t depth = 0;
};

struct OpenCollection {
    Subtree tree;
    YAML::anchor_t anchor;
    bool is_block = false;
    NodePtr key;  // that waits for its value
    size_t key_offset = 0;
    std::unordered_map<std::string, int> key_lines;
    std::vector<NodePtr> merged;
};

std::string too_many_nodes() {
    return fmt::format("the file has more than 200,000 nodes once aliases are expanded");
}

class TreeBuilder : public YAML::EventHandler {
public:
    TreeBuilder(std::string_view text, MeteredText& input, const FileLocation& start)
        : text_(text), input_(input), cursor_(text, start) {
        document_.root = std::make_shared<Node>(Node{.location = start});
    }

    Document& document() { return document_; }
    FileLocation location_of(const YAML::Mark& mark) { return cursor_.seek(std::max(mark.pos, 0)); }

    void OnDocumentStart(const YAML::Mark& /*mark*/) override { anchors_.clear(); }
    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        Subtree tree = begin(Node::Type::null, mark);

        // The mark of an empty value is that of whatever follows it; its key is more use.
        if (!open_.empty() && open_.back().key) {
            tree.node->location = open_.back().key->location;
            tree.node->swallowed = colour_after_key(text_.substr(open_.back().key_offset));
            if (open_.back().is_block && lacks_colon(text_, open_.back().key_offset)) {
                report(tree.node->location,
                       "not valid YAML; this key needs a colon and a space after it, or the file "
                       "is cut short");
            }
        }
        attach(tree, anchor);
    }

    void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  const std::string& value) override {
        Subtree tree = begin(Node::Type::scalar, mark);
        if (tag != "?" && has_unclosed_quote(text_.substr(offset_))) {
            throw BadInput(tree.node->location, "not valid YAML; this quote is never closed");
        }
        if (value.find('\0') != std::string::npos || valid_utf8_length(value) < value.size()) {
            throw BadInput(tree.node->location,
                           "an escape in this text is not a Unicode character");
        }
        if (tag.size() > 1 && tag.starts_with('!')) {
            report(tree.node->location,
                   fmt::format("YAML takes {} for a tag; put text that starts with '!' in quotes",
                               quote(tag)));
        }
        if (const std::string_view lost = number_after(value, text_.substr(offset_));
            !lost.empty()) {
            document_.warnings.push_back(
                {tree.node->location,
                 fmt::format("YAML takes {} for a comment; put the text in quotes", quote(lost))});
        }
        if (tag == "?" && (value.starts_with("\u201c#") || value.starts_with("\u201c{{"))) {
            document_.warnings.push_back(
                {tree.node->location,
                 "YAML does not take curly quotes for quotes; use straight ones"});
        }
        tree.node->text = value;
        tree.bytes = value.size();
        count(0, tree.bytes, tree.node->location);
        attach(tree, anchor);
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const FileLocation location = arrive(mark);
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end()) {
            throw BadInput(location, "this alias refers to a value that contains it");
        }
        count(found->second.nodes, found->second.bytes, location);
        check_depth(found->second.depth, location);
        attach(found->second, YAML::NullAnchor);
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value /*style*/) override {
        open(Node::Type::list, mark, anchor);
    }

    void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value style) override {
        open(Node::Type::map, mark, anchor);
        open_.back().is_block = style == YAML::EmitterStyle::Block;
    }

    void OnSequenceEnd() override { close(); }
    void OnMapEnd() override { close(); }

private:
    FileLocation arrive(const YAML::Mark& mark) {
        FileLocation location = location_of(mark);
        if (!input_.cut_off()) {
            input_.note_progress();
        }
        offset_ = std::min<size_t>(std::max(mark.pos, 0), text_.size());
        return location;
    }

    Subtree begin(Node::Type type, const YAML::Mark& mark) {
        const FileLocation location = arrive(mark);
        count(1, 0, location);
        return {std::make_shared<Node>(Node{.type = type, .location = location})};
    }

    void count(size_t nodes, size_t bytes, const FileLocation& location) {
        document_.nodes += nodes;
        bytes_ += bytes;
        if (document_.nodes > max_nodes) {
            throw BadInput(location, too_many_nodes());
        }
        if (bytes_ > max_text_mib << 20) {
            throw BadInput(location,
                           fmt::format("the file has more than {} MiB of text once aliases "
                                       "are expanded",
                                       max_text_mib));
        }
    }

    void check_depth(size_t added, const FileLocation& location) const {
        if (open_.size() + added > max_depth) {
            throw BadInput(location, fmt::format("nested more than {} levels deep", max_depth));
        }
    }

    void open(Node::Type type, const YAML::Mark& mark, YAML::anchor_t anchor) {
        Subtree tree = begin(type, mark);
        tree.depth = 1;
        check_depth(1, tree.node->location);
        open_.push_back({.tree = tree, .anchor = anchor});
    }

    void close() {
        OpenCollection closed = std::move(open_.back());
        open_.pop_back();

        // A map's own keys win over merged ones, and earlier merges over later.
        for (const NodePtr& source : closed.merged) {
            for (const Entry& entry : source->entries) {
                if (closed.key_lines.emplace(entry.key, entry.location.line).second) {
                    closed.tree.node->entries.push_back(entry);
                }
            }
        }
        attach(closed.tree, closed.anchor);
    }

    void attach(const Subtree& tree, YAML::anchor_t anchor) {
        if (anchor != YAML::NullAnchor) {
            anchors_[anchor] = tree;
        }
        if (open_.empty()) {
            set_root(tree.node);
            return;
        }

        OpenCollection& parent = open_.back();
        parent.tree.nodes += tree.nodes;
        parent.tree.bytes += tree.bytes;
        parent.tree.depth = std::max(parent.tree.depth, tree.depth + 1);
        if (parent.tree.node->type == Node::Type::list) {
            parent.tree.node->items.push_back(tree.node);
        } else if (!parent.key) {
            parent.key = tree.node;
            parent.key_offset = offset_;
        } else {
            add_entry(parent, *std::exchange(parent.key, nullptr), tree.node);
        }
    }

    void set_root(const NodePtr& node) {
        if (document_.root->type == Node::Type::null) {
            document_.root = node;
        } else if (node->type != Node::Type::null) {
            throw BadInput(node->location, "a second YAML document starts here; a file holds one");
        }
    }

    void add_entry(OpenCollection& map, const Node& key, const NodePtr& value) {
        if (key.type != Node::Type::scalar) {
            report(key.location, "a key must be a word; put text that starts with '{' in quotes");
        } else if (key.text == "<<") {
            add_merge(map, key, value);
        } else if (const auto [first, fresh] = map.key_lines.emplace(key.text, key.location.line);
                   !fresh) {
            report(key.location, fmt::format("duplicate key {}; it is already set on line {}",
                                             quote(key.text), first->second));
        } else {
            map.tree.node->entries.push_back({key.text, key.location, value});
        }
    }

    void add_merge(OpenCollection& map, const Node& key, const NodePtr& value) {
        for (const NodePtr& source :
             value->type == Node::Type::list ? value->items : std::vector{value}) {
            if (source->type == Node::Type::map) {
                map.merged.push_back(source);
            } else {
                report(key.location, "'<<' merges a map or a list of maps, such as *name");
            }
        }
    }

    void report(const FileLocation& location, std::string message) {
        document_.problems.push_back({location, std::move(message)});
    }

    std::string_view text_;
    MeteredText& input_;
    Cursor cursor_;
    Document document_;
    std::vector<OpenCollection> open_;
    std::unordered_map<YAML::anchor_t, Subtree> anchors_;
    size_t offset_ = 0;  // of the latest node

    size_t bytes_ = 0;
};

}  // namespace

Document parse_document(std::string_view bytes, const FileLocation& start) {
    std::string text = decode_text(bytes, start);
    if (std::vector<Problem> slips = indentation_slips(text, start); !slips.empty()) {
        throw BadInput(std::move(slips));
    }

    MeteredText input(text);
    std::istream stream(&input);
    TreeBuilder builder(text, input, start);
    try {
        YAML::Parser parser(stream);
        // yaml-cpp reports empty documents for ever after some stray punctuation.
        for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
            if (documents == 2) {
                throw BadInput(start, "the file is not one YAML document");
            }
        }
    } catch (const YAML::Exception& error) {
        if (!input.cut_off()) {
            throw BadInput(
                explain_syntax_error(text, {builder.location_of(error.mark), error.msg}));
        }
    }
    if (input.cut_off()) {
        throw BadInput(start, too_many_nodes());
    }
    return std::move(builder.document());
}

Document load_document(const std::filesystem::path& file,
                       std::shared_ptr<const AccessPolicy> access_policy) {
    FileLocation start = FileLocation::start_of(file.string());
    start.access_policy = std::move(access_policy);
    try {
        const std::string* const draft = DraftScope::draft_of(file);
        return parse_document(draft != nullptr ? *draft : read_file(file, max_file_mib), start);
    } catch (const FileError& error) {
        throw BadInput(start, fmt::format("cannot read the file: {}", error.what()));
    }
}

}  // namespace vitrine::yaml
