set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(triplet aarch64-linux-gnu)
set(debian_architecture arm64)
set(emulator qemu-aarch64 -cpu cortex-a72)  # a Raspberry Pi 4's, and quicker than QEMU's default
include(${CMAKE_CURRENT_LIST_DIR}/debian-cross.cmake)
