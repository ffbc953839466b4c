#pragma once

#include "base/yaml/drafts.h"
#include "runtime/net/web.h"

namespace vitrine::runtime {

// Answers the editor of the preview's page. It opens only the layout and the text files that the
// layout names. It loads layouts, and so belongs to the loop's thread.
class Editor {
public:
    explicit Editor(const std::filesystem::path& layout_file);

    // Throws BadInput for a request that makes no sense.
    [[nodiscard]] WebResponse answer(const std::string& action, const Json& body);

private:
    [[nodiscard]] Json list();
    [[nodiscard]] Json check(const Json& body);
    [[nodiscard]] WebResponse save(const Json& body);

    // Loads the layout with the drafts, learns its files, and returns what is wrong with it.
    std::vector<Problem> load(const yaml::Drafts& drafts);
    [[nodiscard]] const std::filesystem::path& path_of(const std::string& name) const;
    [[nodiscard]] Json describe_files() const;

    std::filesystem::path layout_file_;

    // These are all the files that were ever named, since a draft may outlast its file's mention.
    // A file's name is the normal form of its path.
    std::map<std::string, std::filesystem::path> paths_;
    std::vector<std::string> listed_;
    yaml::Drafts drafts_;  // of the last check
    Json last_listing_;
};

}  // namespace vitrine::runtime
