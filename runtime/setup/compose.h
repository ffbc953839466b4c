#pragma once

#include <filesystem>

namespace vitrine::setup {

struct ComposeOptions {
    std::filesystem::path run;      // The folder that apply_settings filled.
    std::filesystem::path sticks;   // It has a folder for each mounted USB stick.
    std::filesystem::path starter;  // The layout to show if no stick has anything.
    std::filesystem::path output;
};

// Writes the layout that a system image shows: the content, turned as the settings say, beneath a
// band with any notices. The content is that of the first stick that has some, or else the starter.
void compose_layout(const ComposeOptions& options);

}  // namespace vitrine::setup
