#include "runtime/modules/video/elements.h"

namespace vitrine::ui {

std::vector<CodecSupport> list_codecs() {
    using Factories = Owned<GList, gst_plugin_feature_list_free>;

    start_gstreamer();
    const Factories all(g_list_sort(
        gst_element_factory_list_get_elements(GST_ELEMENT_FACTORY_TYPE_DECODER, GST_RANK_MARGINAL),
        gst_plugin_feature_rank_compare_func));

    std::vector<CodecSupport> codecs;
    for (const auto& [name, type] :
         {std::pair("H.264", "video/x-h264"), {"HEVC", "video/x-h265"}, {"VP9", "video/x-vp9"}}) {
        const OwnedCaps caps(
            gst_caps_new_simple(type, "codec-alpha", G_TYPE_BOOLEAN, FALSE, nullptr));
        const Factories fitting(
            gst_element_factory_list_filter(all.get(), caps.get(), GST_PAD_SINK, FALSE));
        codecs.push_back(
            {name, fitting ? describe_decoder(static_cast<GstElementFactory*>(fitting->data))
                           : DecoderInfo()});
    }
    return codecs;
}

}  // namespace vitrine::ui
