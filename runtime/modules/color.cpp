#include <lcms2.h>

#include <array>

#include "base/owned.h"
#include "ui/image/color_module.h"

namespace vitrine::ui {
namespace {

using Profile = Owned<void, cmsCloseProfile>;

// Display P3 has wider primaries than sRGB, and the same white and curve.
Profile display_p3() {
    const cmsCIExyY white{0.3127, 0.3290, 1};
    const cmsCIExyYTRIPLE primaries{{0.680, 0.320, 1}, {0.265, 0.690, 1}, {0.150, 0.060, 1}};
    const std::array terms{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
    const Owned<cmsToneCurve, cmsFreeToneCurve> curve(
        cmsBuildParametricToneCurve(nullptr, 4, terms.data()));
    const std::array curves{curve.get(), curve.get(), curve.get()};
    return Profile(cmsCreateRGBProfile(&white, &primaries, curves.data()));
}

Profile open_profile(const ColorProfile& profile) {
    return profile.is_display_p3
               ? display_p3()
               : Profile(cmsOpenProfileFromMem(profile.icc.data(), profile.icc.size()));
}

// The transform writes three bytes of each pixel, and leaves the fourth.
ColorConverter converter_to_srgb(const Profile& profile, cmsUInt32Number format) {
    const Profile srgb(cmsCreate_sRGBProfile());
    cmsHTRANSFORM made =
        cmsCreateTransform(profile.get(), format, srgb.get(), TYPE_RGBA_8, INTENT_PERCEPTUAL, 0);
    if (made == nullptr) {
        return {};
    }
    return [transform = std::shared_ptr<void>(made, cmsDeleteTransform),
            is_cmyk = format == TYPE_CMYK_8](std::span<uint8_t> pixels) {
        cmsDoTransform(transform.get(), pixels.data(), pixels.data(), pixels.size() / 4);
        for (size_t alpha = 3; is_cmyk && alpha < pixels.size(); alpha += 4) {
            pixels[alpha] = 255;
        }
    };
}

ColorConverter from_rgba(const ColorProfile& described) {
    constexpr cmsUInt32Number grey_and_three_more = TYPE_GRAY_8 | EXTRA_SH(3);
    const Profile profile = open_profile(described);
    if (!profile) {
        return {};
    }
    return converter_to_srgb(profile, cmsGetColorSpace(profile.get()) == cmsSigGrayData
                                          ? grey_and_three_more
                                          : TYPE_RGBA_8);
}

ColorConverter from_cmyk(const ColorProfile& described) {
    const Profile profile = open_profile(described);
    return profile ? converter_to_srgb(profile, TYPE_CMYK_8) : ColorConverter();
}

}  // namespace

VITRINE_EXPORT_MODULE(ColorModule, from_rgba, from_cmyk);

}  // namespace vitrine::ui
