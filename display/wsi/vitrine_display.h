// Commands of VK_LAYER_VITRINE_display for what the standard extensions cannot express. Get them
// from vkGetDeviceProcAddr, which returns null without the layer. They take names and indices in
// place of handles, which layers above may have wrapped. This header is C as well as C++.
#pragma once

#include <vulkan/vulkan_core.h>

// NOLINTBEGIN(modernize-*,readability-identifier-naming)

#define VK_VITRINE_DISPLAY_LAYER_NAME "VK_LAYER_VITRINE_display"

typedef enum VkDisplayEngineStateVITRINE {
    VK_DISPLAY_ENGINE_STATE_READY_VITRINE = 0,
    VK_DISPLAY_ENGINE_STATE_HELD_VITRINE = 1,          // another program is DRM master
    VK_DISPLAY_ENGINE_STATE_NO_DEVICE_VITRINE = 2,     // `problem` says what was tried
    VK_DISPLAY_ENGINE_STATE_BAD_SETTINGS_VITRINE = 3,  // `problem` has a line for each mistake
} VkDisplayEngineStateVITRINE;

typedef struct VkDisplayEngineDetailsVITRINE {
    VkDisplayEngineStateVITRINE state;
    char device[256];      // "/dev/dri/card1 (vc4)"
    char connectors[512];  // plugged in or not: "HDMI-A-1, HDMI-A-2"
    char buffers[32];      // "dma-buf", "host-pointer" or "copy"
    char problem[4096];

    // Readable when displays may have changed, a surface was lost, or an image has come free
    // after an acquire found none. The layer owns it.
    int eventFd;
} VkDisplayEngineDetailsVITRINE;

typedef struct VkDisplayDetailsVITRINE {
    VkSurfaceTransformFlagBitsKHR orientation;  // that a picture needs to look upright
    VkBool32 hasPreferredMode;                  // false while the screen's EDID cannot be read
} VkDisplayDetailsVITRINE;

typedef struct VkDisplayPanelVITRINE {
    VkBool32 detected;   // false if the socket cannot tell whether it has a screen
    VkBool32 grey;       // it shows no colour
    uint32_t levels[3];  // how many steps it shows of red, green and blue
} VkDisplayPanelVITRINE;

// The largest factors; 1 for a plane that cannot scale.
typedef struct VkDisplayPlaneScalingVITRINE {
    float maxUpscale;
    float maxDownscale;
} VkDisplayPlaneScalingVITRINE;

typedef VkResult(VKAPI_PTR* PFN_vkGetDisplayEngineDetailsVITRINE)(
    VkDevice device, VkDisplayEngineDetailsVITRINE* pDetails);

typedef VkResult(VKAPI_PTR* PFN_vkGetDisplayDetailsVITRINE)(VkDevice device,
                                                            const char* displayName,
                                                            VkDisplayDetailsVITRINE* pDetails);

typedef VkResult(VKAPI_PTR* PFN_vkGetDisplayPanelVITRINE)(VkDevice device, const char* displayName,
                                                          VkDisplayPanelVITRINE* pPanel);

typedef VkResult(VKAPI_PTR* PFN_vkGetDisplayPlaneScalingVITRINE)(
    VkDevice device, uint32_t planeIndex, VkDisplayPlaneScalingVITRINE* pScaling);

// From the display's next present on, its gamma table multiplies all colours by `scale`, which is
// from 0 to 1. VK_ERROR_FEATURE_NOT_PRESENT if the display has no gamma table.
typedef VkResult(VKAPI_PTR* PFN_vkSetDisplayGammaScaleVITRINE)(VkDevice device,
                                                               const char* displayName,
                                                               float scale);

// The most that the source areas of a display's planes should add up to in a mode, where the
// controller accepts more than it can fetch in time. INT64_MAX if there is no such limit.
typedef VkResult(VKAPI_PTR* PFN_vkGetDisplayAreaBudgetVITRINE)(
    VkDevice device, const VkDisplayModeParametersKHR* pMode, int64_t* pPixels);

// The most bytes that scanout buffers have held at once.
typedef VkResult(VKAPI_PTR* PFN_vkGetDisplayPeakMemoryVITRINE)(VkDevice device, uint64_t* pBytes);

// In swapchains that the device makes from now on, each image but the first gets its memory when it
// is first acquired, which may then fail with VK_ERROR_OUT_OF_DEVICE_MEMORY. Make no view or alias
// of an image before that.
typedef VkResult(VKAPI_PTR* PFN_vkDeferDisplayImageMemoryVITRINE)(VkDevice device);

// Multiplies the alpha of the plane's next present by `alpha`, whatever its surface's alpha mode.
// The plane must support VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR.
typedef VkResult(VKAPI_PTR* PFN_vkSetDisplayPlaneAlphaVITRINE)(VkDevice device, uint32_t planeIndex,
                                                               float alpha);

// Empties eventFd. VK_EVENT_SET if displays changed or a surface was lost since the last call,
// else VK_EVENT_RESET.
typedef VkResult(VKAPI_PTR* PFN_vkReadDisplayEventsVITRINE)(VkDevice device);

// Waits for queued presents, then reads what a virtual panel shows, as rows of 0xXXRRGGBB.
// `extent` must be that of the current mode. VK_NOT_READY if there is nothing such to read.
typedef VkResult(VKAPI_PTR* PFN_vkReadDisplayPixelsVITRINE)(VkDevice device,
                                                            const char* displayName,
                                                            VkExtent2D extent, uint32_t* pPixels);

// Foreign buffers: YUV pictures that no Vulkan image holds, such as a decoder's frames.
//
// A buffer chain stands in for a plane's surface and swapchain. Acquire and present it together
// with a frame's swapchains (acquire all, then present all), and all land in one atomic commit.

VK_DEFINE_NON_DISPATCHABLE_HANDLE(VkDisplayBufferChainVITRINE)

typedef enum VkDisplayColorEncodingVITRINE {
    VK_DISPLAY_COLOR_ENCODING_BT601_VITRINE = 0,
    VK_DISPLAY_COLOR_ENCODING_BT709_VITRINE = 1,
    VK_DISPLAY_COLOR_ENCODING_BT2020_VITRINE = 2,
} VkDisplayColorEncodingVITRINE;

typedef struct VkDisplayBufferFormatVITRINE {
    uint32_t drmFormat;  // DRM_FORMAT_NV12 or DRM_FORMAT_YUV420
    uint64_t drmModifier;
    VkDisplayColorEncodingVITRINE encoding;
    VkBool32 fullRange;
} VkDisplayBufferFormatVITRINE;

typedef struct VkDisplayBufferPlaneVITRINE {
    int dmaBuf;       // -1 if the plane is in none; the layer neither takes nor closes it
    uint32_t offset;  // in the dma-buf
    uint32_t pitch;   // in bytes
} VkDisplayBufferPlaneVITRINE;

// The pixels must be complete when they are presented, and stay as they are until `pfnRelease`.
typedef struct VkDisplayBufferVITRINE {
    VkExtent2D extent;
    VkDisplayBufferFormatVITRINE format;
    VkDisplayBufferPlaneVITRINE planes[3];

    // Returns a plane's first row, or null. It is called during the present, and only if the
    // picture must be copied because the display cannot read its memory. The rows must then lie
    // `pitch` apart, whatever the modifier.
    const void*(VKAPI_PTR* pfnMap)(void* pUserData, uint32_t plane);

    // It is called once for each present of the buffer, whatever the result, when the memory is no
    // longer needed. That may be on any thread, and it must not call Vulkan.
    void(VKAPI_PTR* pfnRelease)(void* pUserData);
    void* pUserData;
} VkDisplayBufferVITRINE;

typedef struct VkDisplayBufferPresentInfoVITRINE {
    const VkDisplayBufferVITRINE* pBuffer;  // null shows the chain's last picture again
    VkRect2D srcRect;
    VkRect2D dstRect;
    float alpha;  // below 1, the plane must support VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR
    VkBool32 persistent;
} VkDisplayBufferPresentInfoVITRINE;

// Lists what a plane can read. If that includes linear NV12, linear YUV420 with the same colours
// can be presented too, and is copied.
typedef VkResult(VKAPI_PTR* PFN_vkGetDisplayPlaneBufferFormatsVITRINE)(
    VkDevice device, uint32_t planeIndex, uint32_t* pCount, VkDisplayBufferFormatVITRINE* pFormats);

// VK_ERROR_NATIVE_WINDOW_IN_USE_KHR if the plane has a swapchain or another chain.
typedef VkResult(VKAPI_PTR* PFN_vkCreateDisplayBufferChainVITRINE)(
    VkDevice device, const char* displayName, const VkDisplayModeParametersKHR* pMode,
    uint32_t planeIndex, VkDisplayBufferChainVITRINE* pChain);

// The chain's last picture stays on screen, and unreleased, until the display's next present.
typedef void(VKAPI_PTR* PFN_vkDestroyDisplayBufferChainVITRINE)(VkDevice device,
                                                                VkDisplayBufferChainVITRINE chain);

// VK_SUCCESS, VK_ERROR_OUT_OF_DATE_KHR after the display refused a frame with the chain in it, or
// VK_ERROR_SURFACE_LOST_KHR. The next two commands return those errors too.
typedef VkResult(VKAPI_PTR* PFN_vkGetDisplayBufferChainStatusVITRINE)(
    VkDevice device, VkDisplayBufferChainVITRINE chain);

// Makes room for one present, and never waits. After VK_NOT_READY, eventFd tells when to try again.
typedef VkResult(VKAPI_PTR* PFN_vkAcquireDisplayBufferChainVITRINE)(
    VkDevice device, VkDisplayBufferChainVITRINE chain);

typedef VkResult(VKAPI_PTR* PFN_vkPresentDisplayBufferVITRINE)(
    VkDevice device, VkDisplayBufferChainVITRINE chain,
    const VkDisplayBufferPresentInfoVITRINE* pPresentInfo);

// NOLINTEND(modernize-*,readability-identifier-naming)
