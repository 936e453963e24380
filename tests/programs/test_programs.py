"""Each NAME.st here is compiled and must pass NAME.scn. A first line `(* pl7c: FLAGS *)` gives flags."""

import re
from pathlib import Path

import pytest

from harness import PADDING, QEMU, emulator, succeed

HERE = Path(__file__).parent
PROGRAMS = sorted(str(path.relative_to(HERE).with_suffix("")) for path in HERE.glob("*/*.st"))
# Modbus needs its library for each target, so test_modbus_server.py makes its one cross build.
BUILDS = [pytest.param(name, target, marks=[pytest.mark.cross] if target else [])
          for name in PROGRAMS for target in (None, *QEMU) if not (target and name.startswith("modbus/"))]


def flags_of(source):
    given = re.match(r"\(\* pl7c: (.*?) \*\)", source.read_text(encoding="utf-8"))
    return (["--dialect=pc3000"] if source.parent.name == "pc3000" else []) + (given[1].split() if given else [])


@pytest.mark.parametrize("name, target", BUILDS)
def test_program(shop, name, target):
    source, prefix = HERE / f"{name}.st", emulator(target)
    plc = shop.build(source, *flags_of(source), *([f"--target={target}"] if target else []))
    succeed(*prefix, plc, "--scenario", source.with_suffix(".scn"))


@pytest.mark.parametrize("name", PROGRAMS)
def test_generated_c_is_free_of_warnings(shop, name):
    source = HERE / f"{name}.st"
    shop.build(source, *flags_of(source), "--emit-c", name="plc.c")
    succeed("gcc", "-std=c11", "-O2", "-Wall", "-Wextra", "-Werror", "-I", HERE / "../../runtime/include",
            "-S", "plc.c", cwd=shop.folder)


@pytest.mark.parametrize("name, target", [
    ("bits/tables", None), ("blocks/registers", None), ("dfbs/parameters", None), ("grafcet/activity", None),
    ("tasks/indexed_outputs", None),
    *(pytest.param("tasks/images", target, marks=pytest.mark.cross) for target in QEMU)])
def test_program_in_several_files(shop, name, target):
    """A large application's code reaches the memory in another way."""
    source, prefix = HERE / f"{name}.st", emulator(target)
    plc = shop.build([source, shop.write("padding.st", PADDING)], *flags_of(source), "-w",
                     *([f"--target={target}"] if target else []))
    succeed(*prefix, plc, "--scenario", source.with_suffix(".scn"))
