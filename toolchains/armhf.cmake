# time_t is left as the distribution has it, 32 bits on Debian 12 and 64 on Debian 13, since GLib
# and libical take it in their interfaces.
set(CMAKE_SYSTEM_PROCESSOR arm)
set(triplet arm-linux-gnueabihf)
set(debian_architecture armhf)
set(emulator qemu-arm)
include(${CMAKE_CURRENT_LIST_DIR}/debian-cross.cmake)
