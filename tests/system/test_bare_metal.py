"""A Cortex-M3 without an operating system."""

import re

import pytest

from deployment import make_example
from harness import ROOT, require, succeed

pytestmark = pytest.mark.cross
TARGET = "--target=arm-none-eabi"


@pytest.fixture(autouse=True)
def toolchain():
    require("arm-none-eabi-gcc", "qemu-system-arm")


def test_the_example_runs_in_16_kb_of_flash_and_4_of_ram_without_a_heap(shop):
    done = make_example(shop, "cortex-m3", "run")
    *lamps, stack = done.stderr.splitlines()
    assert lamps == ["0 ms: green", "4000 ms: amber", "7000 ms: red walk", "13000 ms: red", "15000 ms: green"]
    image = shop.folder / "cortex-m3/crossing.elf"
    code, data, zeroed = map(int, succeed("arm-none-eabi-size", image).stdout.splitlines()[1].split()[:3])
    assert code + data < 16384 and data + zeroed < 4096
    symbols = {line.split()[2]: int(line.split()[0], 16) for line in succeed("arm-none-eabi-nm", image).stdout.splitlines()}
    assert int(stack.split()[2]) < symbols["stack_top"] - symbols["stack_bottom"] < zeroed
    assert not [name for name in symbols if re.search("alloc|sbrk|printf", name)]


def test_no_part_of_the_runtime_needs_a_heap_or_a_system_call(shop):
    whole = shop.build("INC %MW0;", TARGET, "-c", "-Wl,--whole-archive", name="all.o")
    succeed("arm-none-eabi-gcc", "-mcpu=cortex-m3", "-mthumb", "-nostartfiles", whole,
            "-Wl,-e,0,--unresolved-symbols=ignore-all,--emit-relocs", "-lm", "-o", "all.elf", cwd=shop.folder)
    names = succeed("arm-none-eabi-nm", "-j", shop.folder / "all.elf").stdout.split()
    wanted = succeed("arm-none-eabi-nm", "-uj", shop.folder / "all.elf").stdout.split()
    assert {"pl7_save", "pl7_servo"} <= set(names) and not [name for name in names if re.search("alloc|sbrk", name)]
    assert wanted and all(name.startswith("pl7_program") for name in wanted)


def run_on_the_board(shop, sources, main):
    """Runs a main of the test's own with the example's start-up code, in all the memory that the board has."""
    board = ROOT / "examples/cortex-m3"
    shop.write("board.ld", re.sub(r"LENGTH = \d+K", "LENGTH = 4M", (board / "mps2-an385.ld").read_text()))
    shop.build(sources, TARGET, "-c", shop.write("main.c", main), f"-I{board}", name="plc.o")
    processor = ("-mcpu=cortex-m3", "-mthumb")
    succeed("arm-none-eabi-gcc", *processor, "-Os", "-nostartfiles", "-T", "board.ld", "-Wl,--gc-sections", "plc.o",
            *(board / name for name in ("startup.c", "board.c", "semihosting.c")), "-lm", "-o", "plc.elf", cwd=shop.folder)
    return succeed("qemu-system-arm", "-M", "mps2-an385", "-display", "none", "-monitor", "none", "-serial", "none",
                   "-semihosting", "-icount", "shift=5,sleep=off", "-kernel", "plc.elf", cwd=shop.folder).stderr


SHOW = """
#include "board.h"
#include <pl7/pl7.h>
static void show(const char *name) {
    pl7_object object;
    pl7_find(name, &object);
    board_print_number((uint32_t)pl7_get(&object, 0));
    board_print(" ");
}
"""


def test_the_tick_drives_fast_and_the_watchdog(shop):
    source = """
        CONFIGURATION TASK MAST (TMAX := t#52ms); TASK FAST (INTERVAL := t#5ms); END_CONFIGURATION
        SECTION Stuck WHILE NOT %S0 DO %M1 := TRUE; END_WHILE; END_SECTION
        SECTION Quick (TASK := FAST) INC %MW0; END_SECTION
        """
    assert run_on_the_board(shop, source, SHOW + """
        int main(void) {
            pl7_set_clock(board_milliseconds);
            pl7_start(0);
            board_start_clock(pl7_interrupt);
            const pl7_time due = pl7_run(0) + 5; /* FAST waits for the first cycle */
            while (board_milliseconds() < due) {}
            pl7_run(due);
            show("%MW0"), show("%S11");
            return pl7_get_mode() != PL7_HALT;
        }""") == "12 1 "


def test_a_state_from_linux_restores_on_the_board(shop):
    source = """
        VAR %TM0 (TB := 100ms, P := 30); Root : REAL; END_VAR
        GRAFCET Chart
          INITIAL_STEP 0: END_STEP
          TRANSITION FROM 0 TO 1 := %M0; END_TRANSITION
          STEP 1: ACTION P1: START %TM0; Root := SQRT(2.25); END_ACTION END_STEP
          TRANSITION FROM 1 TO 0 := FALSE; END_TRANSITION
          POST IF %S1 THEN %MW0 := REAL_TO_INT(Root * 100.0); END_IF; END_POST
        END_GRAFCET
        """
    shop.expect(shop.build(source), "scan\nset %M0 = 1\nrun 1s", "--state", "kept")
    state = ",".join(map(str, (shop.folder / "kept/state").read_bytes()))
    assert run_on_the_board(shop, source, SHOW + f"static const uint8_t STATE[] = {{{state}}};" + """
        int main(void) {
            const pl7_restored restored = pl7_restore(STATE, sizeof STATE, 0);
            pl7_run(500);
            show("%X1"), show("%X1.T"), show("%TM0.V"), show("%MW0");
            return restored != PL7_RESTORED_WARM;
        }""") == "1 15 15 150 "


@pytest.mark.parametrize("flag", [TARGET, "--cc=env arm-none-eabi-gcc"])
def test_only_an_object_can_be_made(shop, flag):
    done = shop.pl7c(shop.write("a.st", "INC %MW0;"), flag)
    assert done.returncode == 2 and "has no operating system: use -c" in done.stderr
