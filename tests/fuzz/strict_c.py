"""The promise that gcc has nothing to say about the C for any program that pl7c accepts."""

from harness import ROOT, succeed


def compile_strictly(shop, source, *flags):
    shop.build(source, *flags, "--with=modbus", "--emit-c", name="plc.c")
    succeed("gcc", "-std=c11", "-O2", "-Wall", "-Wextra", "-Werror", "-I", ROOT / "runtime/include", "-S", "plc.c",
            cwd=shop.folder)
