#include "runtime/preview/views.h"

#include <glib.h>

#include "base/file.h"
#include "base/png_writer.h"
#include "base/strings.h"
#include "base/unicode.h"
#include "base/yaml/document.h"
#include "base/yaml/drafts.h"
#include "display/geometry/damage.h"

namespace vitrine::runtime {
namespace {

std::string text_or_draft_of(const std::string& file) {
    try {
        const std::string* const draft = yaml::DraftScope::draft_of(file);
        return draft != nullptr ? *draft : decode_text(read_file(file, yaml::max_file_mib), {});
    } catch (const std::runtime_error&) {
        return "";
    }
}

std::string_view line_at(std::string_view text, int number) {
    constexpr size_t longest = 400;
    for (; number > 1 && !text.empty(); --number) {
        text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    }
    return text.substr(0, std::min(text.find('\n'), longest));
}

}  // namespace

Json to_json(const Rect& rect) {
    return {rect.x, rect.y, rect.width, rect.height};
}

Json rects_as_json(const Region& region) {
    Json rects = Json::array();
    for (const Rect& rect : region.rects()) {
        rects.push_back(to_json(rect));
    }
    return rects;
}

Json layers_as_json(const Plan& plan, std::span<const LayerFrame> layers) {
    Json all = Json::array();
    for (size_t index = 0; index < layers.size(); ++index) {
        const LayerFrame& layer = layers[index];
        Json& json = all.emplace_back(
            Json{{"name", layer.name}, {"placement", "hidden"}, {"plane", nullptr}});
        if (const PlaneAssignment* const use = plan.plane_of(index)) {
            json["placement"] = use->composed ? "composed" : "plane";
            json["plane"] = use->plane.index;
            if (layer.shape.video) {
                json["converted"] = !use->direct;
            }
            json["size"] = to_string(layer.shape.size);
            json["src"] = to_json(layer.shape.src);
            json["dst"] = to_json(layer.shape.dst);
        }
        json["reason"] = name_of(plan.reasons[index]);
        json["why"] = explain(plan.reasons[index]);
    }
    return all;
}

Json plan_as_json(const Plan& plan, std::span<const LayerFrame> layers) {
    Json planes = Json::array();
    for (const PlaneAssignment& use : plan.planes) {
        planes.push_back({{"index", use.plane.index}, {"dst", to_json(use.dst)}});
    }
    return {{"planes", planes}, {"layers", layers_as_json(plan, layers)}};
}

Json patches_between(const std::shared_ptr<const Bitmap>& before,
                     const std::shared_ptr<const Bitmap>& after) {
    Json patches = Json::array();
    if (!after) {
        return patches;
    }
    const bool comparable = before && before->size == after->size;
    for (const Rect& rect :
         (comparable ? coarsen(differences({before}, {after})) : Region(whole(after->size)))
             .rects()) {
        std::vector<uint32_t> pixels;
        for (int y = rect.y; y < rect.bottom(); ++y) {
            pixels.insert(pixels.end(), after->row(y) + rect.x, after->row(y) + rect.right());
        }
        const std::string png = encode_png(pixels, rect.width);
        const Owned<char, g_free> coded(
            g_base64_encode(reinterpret_cast<const guchar*>(png.data()), png.size()));
        patches.push_back({{"rect", to_json(rect)}, {"png", coded.get()}});
    }
    return patches;
}

Json problems_as_json(std::span<const Problem> problems) {
    constexpr size_t most = 100;
    std::map<std::string, std::string> texts;
    Json all = Json::array();
    for (const Problem& problem : problems.first(std::min(problems.size(), most))) {
        const std::filesystem::path file = problem.location.file ? *problem.location.file : "";
        if (!texts.contains(file)) {
            texts[file] = text_or_draft_of(file);
        }
        all.push_back({{"file", file.lexically_normal().string()},
                       {"line", problem.location.line},
                       {"column", problem.location.column},
                       {"message", problem.message},
                       {"source", line_at(texts[file], problem.location.line)}});
    }
    return all;
}

}  // namespace vitrine::runtime
