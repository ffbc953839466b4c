"""The folder lint refuses what it is meant to refuse."""

import sys
from pathlib import Path

import pytest
from product import SOURCE, run, write


def library(folder, *includes, declares=""):
    write(f"{folder}/CMakeLists.txt", f"vitrine_library({Path(folder).name} {declares})")
    write(f"{folder}/a.h", "".join(f'#include "{header}"\n' for header in includes))


def lint(status):
    return run(sys.executable, SOURCE / "tests/lint/folders.py", status=status).stderr


def test_a_folder_may_include_what_it_names_and_what_that_exposes():
    library("ui/value")
    library("ui/expr", "ui/value/a.h", declares="EXPOSES vitrine::value")
    library("ui/model", "ui/expr/a.h", "ui/value/a.h", declares="USES vitrine::expr")
    assert lint(status=0) == ""


def test_a_private_dependency_is_not_passed_on():
    library("ui/value")
    library("ui/expr", "ui/value/a.h", declares="USES vitrine::value")
    library("ui/model", "ui/expr/a.h", "ui/value/a.h", declares="USES vitrine::expr")
    assert "ui/model/a.h:2: includes ui/value/a.h" in lint(status=1)


@pytest.mark.parametrize("length", [2, 3, 8])
def test_a_cycle_is_refused_even_if_the_targets_declare_it(length):
    for i in range(length):
        following = f"f{(i + 1) % length}"
        library(f"ui/f{i}", f"ui/{following}/a.h", declares=f"USES vitrine::{following}")
    message = lint(status=1)
    assert "form a cycle" in message
    assert all(f"ui/f{i}/a.h:1: includes" in message for i in range(length))


def test_a_cycle_with_a_subfolder_is_refused():
    library("display/scanout", "display/scanout/kms/a.h")
    write("display/scanout/kms/a.h", '#include "display/scanout/a.h"')
    assert "form a cycle" in lint(status=1)


def test_only_the_display_folders_speak_to_drivers():
    library("ui/paint", "vulkan/vulkan.h")
    assert "only display/ may include vulkan/vulkan.h" in lint(status=1)


def test_a_module_sees_only_its_interface():
    library("ui/image")
    library("runtime/modules", "ui/image/vector_module.h", "ui/image/a.h")
    assert lint(status=1) == "runtime/modules/a.h:2: a module may not include ui/image/a.h\n"
