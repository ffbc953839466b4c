"""Mesa's real ARM drivers under qemu-user, with Mesa's drm-shim in place of the kernel.

A shim accepts work and runs none of it. So these tests show that a driver takes our device,
pipelines, images and commands. They show nothing of pixels, speed, fences or scan-out.
"""

import os
import shutil

import pytest
from driver_probe import MODES, probe, unpack_debian
from product import BUILD, SOURCE, run

TRIPLET = "aarch64-linux-gnu"
MALI = {"PAN_I_WANT_A_BROKEN_VULKAN_DRIVER": "1"}

# The suite of Debian, the driver, the shim, and variables for those two.
GPUS = {
    "V3D 4.2": ("trixie", "broadcom", "v3d", {}),
    "Adreno (TM) 630": ("trixie", "freedreno", "freedreno", {}),
    "Mali-G610": ("trixie-backports", "panfrost", "panfrost", {"PAN_GPU_ID": "a867"}),
    "Mali-G52": ("trixie-backports", "panfrost", "panfrost", MALI),
}


@pytest.fixture(scope="module")
def arm_build():
    """Cross-builds just the layer and the probe, unoptimised."""
    for tool in (f"{TRIPLET}-g++", "qemu-aarch64"):
        assert shutil.which(tool), "install [aarch64] of toolchains/debian-packages.txt"
    folder = BUILD / "drivers-arm64"
    options = ["-DCMAKE_CXX_FLAGS_RELEASE=-O0 -DNDEBUG", "-DCMAKE_CXX_COMPILER_LAUNCHER=ccache"]
    run("cmake", "-S", SOURCE, "-B", folder, "--preset", "aarch64", *options)
    run("cmake", "--build", folder, "--target", "driver_probe", "--parallel", 2, seconds=1500)
    return folder


def probe_on(gpu, build, lacks="", **variables):
    suite, driver, shim, settings = GPUS[gpu]
    tree = unpack_debian(suite, "arm64", "mesa-drm-shim", "mesa-vulkan-drivers")
    sysroot = run(SOURCE / "toolchains/make-sysroot", "arm64").stdout.strip()
    libraries = tree / "usr/lib" / TRIPLET

    # What the probe needs and Mesa does not, it takes from the tree that it was built against.
    search = os.pathsep.join(
        [str(libraries), f"{sysroot}/usr/lib/{TRIPLET}", f"{sysroot}/lib/{TRIPLET}"]
    )
    preload = f"{build}/tests/drivers/libshim_additions.so:lib{shim}_noop_drm_shim.so"
    emulator = ["qemu-aarch64", "-cpu", "cortex-a72", "-L", tree]
    emulator += ["-E", f"LD_LIBRARY_PATH={search}", "-E", f"LD_PRELOAD={preload}"]
    return probe(build, emulator, libraries / f"libvulkan_{driver}.so", lacks, settings | variables)


@pytest.mark.parametrize("gpu", GPUS)
def test_the_driver_takes_scanout_buffers_and_video_frames_as_dma_bufs(arm_build, gpu):
    modes, log = probe_on(gpu, arm_build)
    complaints = [line for line in log.splitlines() if line.startswith("vitrine:")]
    assert len(modes) == len(MODES)
    assert all(gpu == "Mali-G52" and "video frames" in line for line in complaints), log
    for mode in modes:
        assert gpu in mode["gpu"] and mode["buffers"] == "dma-buf" and mode["alive"]

        # The panel takes images of 8192 pixels, which is more than v3dv can make.
        assert mode["widest_image"] == (4096 if gpu == "V3D 4.2" else 8192)

        # Mali-G52 has only Vulkan 1.0, for which the renderer imports no video.
        assert (mode["cpu_reads"] > 0) == (gpu == "Mali-G52")


def test_v3dv_takes_dma_bufs_without_the_foreign_queue_family(arm_build):
    modes, log = probe_on("V3D 4.2", arm_build, lacks="foreign-queue")
    assert "vitrine:" not in log, log
    assert {(mode["buffers"], mode["cpu_reads"]) for mode in modes} == {("dma-buf", 0)}


def test_v3dv_takes_the_copy_path(arm_build):
    modes, log = probe_on("V3D 4.2", arm_build, VITRINE_BUFFERS="copy")
    assert "vitrine:" not in log, log
    assert {(mode["buffers"], mode["alive"]) for mode in modes} == {("copy", True)}
