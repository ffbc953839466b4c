#pragma once

#include "tests/support/files.h"
#include "ui/scene/scene.h"

namespace vitrine::test {

// A scene at its canvas's size, whose sources get their rows from the test.
class DataScene {
public:
    explicit DataScene(const std::string& text);

    // Replaces a source's rows with those of a JSON text.
    void set_rows(const std::string& source, const std::string& json);
    void set_variable(const std::string& name, const std::string& value);

    // Marks the last frame as shown, advances, and returns how many widgets were drawn.
    size_t advance(Duration by = {});

    // What the last advance changed, in the layers' own pixels.
    [[nodiscard]] Region dirty() const;

    [[nodiscard]] Bitmap picture() const;

    TempDir temp_dir;
    std::shared_ptr<const ui::Layout> layout;
    ui::SceneInputs inputs;
    Time now;
    ui::Scene scene;
};

}  // namespace vitrine::test
