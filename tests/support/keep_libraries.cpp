// LeakSanitizer looks for leaks at exit, when the Vulkan loader has already unloaded the driver and
// the layers. Their globals would then count as leaked, in modules that no longer have names.
extern "C" [[gnu::visibility("default")]] int dlclose(void* /*library*/) {
    return 0;
}
