#include <endian.h>
#include <fmt/core.h>

#include "base/png_writer.h"
#include "base/strings.h"
#include "runtime/api/route_groups.h"
#include "ui/image/resampler.h"

namespace vitrine::runtime {
namespace {

std::shared_ptr<const FrameSnapshot> snapshot_of(const Sign& sign, const std::string& connector) {
    std::vector<std::string> others;
    for (const Output& output : sign.output_manager().outputs()) {
        if (!output.assignment()) {
            continue;
        }
        if (connector.empty() || output.assignment()->display.name == connector) {
            return std::make_shared<const FrameSnapshot>(output);
        }
        others.push_back(output.assignment()->display.name);
    }
    if (others.empty()) {
        throw std::runtime_error("no screen is plugged in");
    }
    throw BadInput({}, fmt::format("there is no screen on {}; {}", quote(connector),
                                   suggest(connector, others)));
}

int width_in(const ApiRequest& request) {
    const std::string typed = request.parameter("width");
    const double width = typed.empty() ? yaml::max_side : parse_number(typed).value_or(0);
    if (width < 1 || width > yaml::max_side) {
        throw BadInput({}, "width: expected a number from 1 to 16384, found " + quote(typed));
    }
    return static_cast<int>(width);
}

// The resampler takes bytes in the order R, G, B, A.
Bitmap no_wider_than(int width, Bitmap picture) {
    const Extent size = picture.size;
    if (size.width <= width) {
        return picture;
    }
    ui::Resampler resampler(size, to_box(whole(size)),
                            {width, std::max(size.height * width / size.width, 1)});
    for (uint32_t& pixel : picture.pixels) {
        pixel = htobe32(pixel << 8 | 0xff);
    }
    resampler.add_image(reinterpret_cast<const uint8_t*>(picture.pixels.data()),
                        size.width * sizeof(uint32_t), size.height);
    return std::move(resampler).finish();
}

WebResponse screenshot(const ControlContext& control, const OffscreenRenderer& renderer,
                       const ApiRequest& request) {
    static std::mutex one_at_a_time;
    const int width = width_in(request);
    const std::scoped_lock lock(one_at_a_time);
    std::shared_ptr<const FrameSnapshot> snapshot = control.mailbox.ask(
        [&] { return snapshot_of(control.sign, request.parameter("connector")); });
    const Bitmap picture = no_wider_than(width, snapshot->render(renderer));
    control.mailbox.post([to_destroy = std::move(snapshot)] {});
    return {200, "image/png", encode_png(picture.pixels, picture.size.width)};
}

WebResponse health(const ControlContext& control) {
    const bool well =
        control.mailbox.ask([&] { return control.sign.output_manager().shows_its_layout(); });
    return {well ? 200U : 503U, "text/plain", well ? "ok\n" : "nothing is on screen\n"};
}

WebResponse metrics(const ControlContext& control) {
    return {200, "text/plain; version=0.0.4; charset=utf-8", control.mailbox.ask([&] {
                return metrics_of(control.sign, control.times, control.now);
            })};
}

WebResponse status(const ControlContext& control) {
    return json_response(
        control.mailbox.ask([&] { return full_status(control.sign, control.deployer); }));
}

}  // namespace

Routes status_routes(const ControlContext& control, OffscreenRenderer renderer) {
    return {
        {"GET", "/healthz", without_body([&](const ApiRequest&) { return health(control); }),
         Route::Kind::open},
        {"GET", "/metrics", without_body([&](const ApiRequest&) { return metrics(control); })},
        {"GET", "/v1/status", without_body([&](const ApiRequest&) { return status(control); })},
        {"GET", "/v1/screenshot",
         without_body([&control, renderer = std::move(renderer)](const ApiRequest& request) {
             return screenshot(control, renderer, request);
         }),
         Route::Kind::heavy},
    };
}

}  // namespace vitrine::runtime
