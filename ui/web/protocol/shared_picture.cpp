#include "ui/web/protocol/shared_picture.h"

#include <fcntl.h>
#include <sys/mman.h>

#include <system_error>

#include "base/timer_fd.h"

namespace vitrine::web {
namespace {

size_t bytes_of(Extent size) {
    return static_cast<size_t>(size.area()) * sizeof(uint32_t);
}

UniqueFd sealed_memory(size_t bytes) {
    UniqueFd memory =
        checked_fd(memfd_create("vitrine-page", MFD_CLOEXEC | MFD_ALLOW_SEALING), "memfd_create");
    if (ftruncate(memory.get(), static_cast<off_t>(bytes)) != 0 ||
        fcntl(memory.get(), F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot make the page's picture");
    }
    return memory;
}

uint32_t* map_pixels(const UniqueFd& memory, size_t bytes) {
    void* const start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, memory.get(), 0);
    if (start == MAP_FAILED) {
        throw std::system_error(errno, std::generic_category(), "cannot map the page's picture");
    }
    return static_cast<uint32_t*>(start);
}

}  // namespace

// A smaller tile is quicker to copy, but each is a texture of its own under Vulkan.
std::vector<Rect> tiles_of(Extent size) {
    constexpr int side = 256;
    std::vector<Rect> tiles;
    for (int y = 0; y < size.height; y += side) {
        for (int x = 0; x < size.width; x += side) {
            tiles.push_back(intersect(Rect{x, y, side, side}, whole(size)));
        }
    }
    return tiles;
}

SharedPicture::SharedPicture(Extent size) : SharedPicture(size, sealed_memory(bytes_of(size))) {}

SharedPicture::SharedPicture(Extent size, UniqueFd memory)
    : size_(size), memory_(std::move(memory)), pixels_(map_pixels(memory_, bytes_of(size))) {}

SharedPicture::~SharedPicture() {
    munmap(pixels_, bytes_of(size_));
}

}  // namespace vitrine::web
