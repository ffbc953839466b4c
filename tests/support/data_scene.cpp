#include "tests/support/data_scene.h"

#include <algorithm>

#include "display/render_cpu/renderer.h"
#include "ui/formats/readers.h"
#include "ui/loader/load_layout.h"

namespace vitrine::test {

DataScene::DataScene(const std::string& text)
    : layout(ui::load_layout(temp_dir.write("sign.yaml", text))),
      scene(layout, ui::fit_canvas(layout->canvas, {}, {}, layout->canvas, Rotation::none, 4096)) {}

void DataScene::set_rows(const std::string& source, const std::string& json) {
    const auto declared = std::find_if(layout->sources.begin(), layout->sources.end(),
                                       [&](const ui::Source& one) { return one.name == source; });
    ui::ReadContext reading{declared->options, FileLocation::start_of(source)};
    auto data = std::make_shared<ui::SourceSnapshot>(*inputs.data);
    (*data)[declared->id] = {
        std::make_shared<ui::Table>(ui::read_table(ui::Format::json, json, reading))};
    inputs.data = data;
}

void DataScene::set_variable(const std::string& name, const std::string& value) {
    auto session = std::make_shared<ui::SessionState>(*inputs.session);
    session->values[name] = value;
    inputs.session = session;
}

size_t DataScene::advance(Duration by) {
    const size_t before = scene.counts().draws;
    scene.mark_shown();
    now += by;
    scene.advance_to(now, inputs);
    return scene.counts().draws - before;
}

Region DataScene::dirty() const {
    Region all;
    for (const LayerFrame& layer : scene.layer_frames()) {
        all = all | layer.dirty;
    }
    return all;
}

Bitmap DataScene::picture() const {
    return cpu::snapshot(layout->canvas, scene.layer_frames());
}

}  // namespace vitrine::test
