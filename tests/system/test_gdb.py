"""Sessions of a real gdb, with no set-up, on executables built with -g."""

import contextlib
import os
import re
import signal
import subprocess
import time

import pytest

from harness import Workshop, require, run

# The sanitizers add code of their own to each line, and their runtime does not run under a debugger.
pytestmark = pytest.mark.unsanitized

PLANT = """\
VAR
  Level AT %MW3; Total AT %MD11; Ratio AT %MF20; Ready AT %MW3:X2; Seen_it AT %MW4:X9; Letter AT %MB81;
  Button AT %I1.2; Lamp AT %Q2.1; Lamps AT %QW2; Gauges AT %IW3.0:2; Limit AT %KW0 := 800; Raw AT %IW4.1.1;
  Recipe AT %MW30:3 := [5, 10, 20]; Text AT %MB80:5 := 'full'; Flags AT %M4:3 := [0, 1, 0]; First AT %S13;
  Delay AT %TM1 (MODE := TON, TB := 10ms, P := 3); Parts AT %C0 (P := 2); Filling AT %X1; Cams AT %DR0 (LEN := 2);
  index, time, int, Débit, Count : WORD; Screws, Nuts : Tally;
END_VAR
FUNCTION_BLOCK Tally
  VAR_INPUT Amount : WORD; END_VAR VAR_IN_OUT Log : AR_W; Seen : BOOL; END_VAR
  VAR Count, Été, long : WORD; Inner : Latch; END_VAR
  Count := Count + Amount; Été := 7; long := -1;
  Inner(Count > 0);
  Log[0] := Count; Seen := TRUE;
END_FUNCTION_BLOCK
FUNCTION_BLOCK Latch
  VAR_INPUT Trip : BOOL; END_VAR VAR Count : DWORD; END_VAR
  IF Trip THEN Count := 70000; END_IF;
END_FUNCTION_BLOCK
SECTION Main
  Level := Level + 2;
  IF Level > 2 THEN
    Total := 100000;
  ELSE
    Ratio := 1.5;
  END_IF;
  START Delay; UP Parts; UP Cams;
  SR0;
  Screws(3, Recipe, Seen_it);
  FOR index := 1 TO 2 DO
    time := time + index;
  END_FOR;
END_SECTION
SUBROUTINE SR0
  Lamp := Button; int := -4; Débit := 9; Count := 77;
END_SUBROUTINE
GRAFCET Press
  INITIAL_STEP 0: END_STEP
  TRANSITION FROM 0 TO 1 := Level > 2; END_TRANSITION
  STEP 1:
    ACTION N1:
      INC %MW0;
    END_ACTION
  END_STEP
  TRANSITION FROM 1 TO 0 := %I1.0; END_TRANSITION
  POST
    %Q2.0 := %X1;
  END_POST
END_GRAFCET
"""
RUN = "run --scenario plc.scn"


def prepare(shop, source, *flags, scenario="scan 50\n"):
    require("gdb")
    shop.write("plc.scn", scenario)
    return shop.build(source, "-g", "-w", *flags)


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    return prepare(Workshop(tmp_path_factory.mktemp("gdb")), PLANT,
                   scenario="set Button = 1\nset Gauges = 4 5\nset Raw = 6\nscan 50\n")


def gdb_words(plc, commands):
    return ["env", "LC_ALL=C.UTF-8", "gdb", "-batch", "-nx", *(f"-ex={command}" for command in commands), plc]


def debug(plc, *commands):
    done = run(*gdb_words(plc, commands), cwd=plc.parent)
    assert done.stderr == "", done.stdout
    return done.stdout


def values(plc, place, names):
    shown = debug(plc, f"break {place}", RUN, *(f"print {name}" for name in names))
    return dict(zip(names, re.findall(r"^\$\d+ = (.*)", shown, re.M), strict=True))


def stops(plc, line, command, count, start=RUN):
    """The lines at which `command` stops, each of which must be PL7's."""
    source = (plc.parent / "plc.st").read_text().splitlines()
    shown = debug(plc, f"tbreak plc.st:{line}", start, *["echo @", command] * count)
    lines = []
    for stop in shown.split("@")[1:]:
        number, text = stop.splitlines()[-1].split("\t", 1)
        assert number.isdigit() and text == source[int(number) - 1], shown
        lines.append(int(number))
    return lines


def test_symbols_and_addresses_show_their_values(plant):
    # At the end of the third scan, 20 ms after the first.
    expected = {
        "Level": "6", "Total": "100000", "Ratio": "1.5", "Ready": "true", "Seen_it": "true", "Letter": "117 'u'",
        "Button": "true", "Lamp": "true", "Lamps": "3", "Gauges": "{4, 5}", "Raw": "6", "Limit": "800",
        "Recipe": "{9, 10, 20}", "Recipe[2]": "20", "Text": '"full"', "Flags": "{false, true, false}",
        "First": "false", "Delay": "{P = 3, V = 2, Q = false}", "Parts.V": "3", "Cams.S": "1", "Filling": "true",
        "'%X0'": "false", "'%MW0'": "2", "'%TM1'.P": "3", "index": "3", "time": "9", "int_": "-4", "Débit": "9",
        "Count": "77", "Screws.Count": "9", "Screws.Inner.Count": "70000", "Level * 2 + Limit": "812",
        "Nuts": "{Amount = 0, Count = 0, Été = 0, long_ = 0, Inner = {Trip = false, Count = 0}}"}
    assert values(plant, "plc.st:47 if Level > 5", expected) == expected


def test_a_step_shows_its_time(plant):
    # It is entered in the second scan, and 25 scans later two whole tenths of a second have passed.
    assert values(plant, "plc.st:47 if Level == 54", ["'Filling.T'", "'%X1.T'"]) == {"'Filling.T'": "2", "'%X1.T'": "2"}


def test_a_dfb_shows_the_variables_of_the_running_instance(plant):
    expected = {"Count": "6", "Amount": "3", "Ete": "7", "long_": "-1", "Log": "{6, 10, 20}", "Seen": "true",
                "Inner": "{Trip = true, Count = 70000}", "Level": "4"}
    assert values(plant, "plc.st:14 if Count > 3", expected) == expected


def test_each_frame_has_its_own_names(plant):
    shown = debug(plant, "break plc.st:18", RUN, *["print Count", "up"] * 3)
    assert re.findall(r"^\$\d+ = (.*)", shown, re.M) == ["70000", "3", "77"]


def test_watch_display_and_set(plant):
    shown = debug(plant, "tbreak plc.st:21", RUN, "display Level", "set var Ready = 1", "set var Total = -5",
                  "watch Level", "continue", "print Total", "delete", "watch Delay.Q", "continue")
    assert re.findall(r"^(?:Old|New) value = (.*)", shown, re.M) == ["6", "8", "false", "true"]
    assert re.findall(r"^1: Level = (.*)", shown, re.M) == ["8", "10"]
    assert "$1 = 100000" in shown


def test_step_enters_subroutines_dfbs_and_the_chart_and_goes_on_to_the_next_scan(plant):
    calls = [26, 27, 34, 35, 28, 11, 12, 17, 18, 13, 14, 29, 30, 29, 30, 29, 32]
    lines = stops(plant, 20, "step", 60)
    # Whether it stops on the heading of what it calls depends on the C compiler.
    lines = [line for line in lines if line not in (8, 15, 33)]
    # The first scan only enters the initial step.
    first, second = [21, 24, *calls, 45, 46, 47], [19, 20, 21, 22, *calls, 38, 40, 41, 42, 45, 46, 47, 19]
    assert lines[:len(first + second)] == first + second


def test_next_passes_over_calls_only(plant):
    assert stops(plant, 26, "next", 15) == [27, 28, 29, 30, 29, 30, 29, 32, 45, 46, 47, 19, 20, 21, 22]


def test_next_goes_through_every_line_of_a_long_body_and_round_again(shop):
    plc = prepare(shop, "".join(f"%MW{rank} := {' + '.join(['%MW99'] * 30)};\n" for rank in range(40)))
    assert stops(plc, 2, "next", 41) == [*range(3, 41), 1, 2, 3]


def test_clang_serves_too(shop):
    require("clang")
    plc = prepare(shop, PLANT, "--cc=clang")
    assert stops(plc, 46, "next", 4) == [47, 19, 20, 21]
    assert values(plc, "plc.st:14", ["Count", "Level"]) == {"Count": "3", "Level": "2"}


def test_il_and_rungs_are_stepped_by_line(shop):
    plc = prepare(shop, "SECTION A\nLDN %M0\nIN %TM0\n[INC %MW0]\nEND_SECTION\n"
                        "SECTION B\nRUNG\n|--[/ %M0 ]--[ %MD2 := SHL(%MD2, 1) ]\nEND_RUNG\nEND_SECTION\n")
    assert set(stops(plc, 4, "step", 24)) >= {1, 3, 4, 5, 6, 8, 10}


def test_pc3000_strings_and_unsigned_types(shop):
    plc = prepare(shop, "VAR Name : STRING := 'abc'; Big AT %MW0 : UINT; Wait : TIME := T#2s; END_VAR\n"
                        "Big := 65000;\nName := 'de';\nBig := 0;\n", "--dialect=pc3000")
    expected = {"Name": '"de"', "Big": "65000", "Wait": "2000"}
    assert values(plc, "plc.st:4", expected) == expected


def test_no_name_of_the_generated_c_hides_a_symbol(shop):
    names = "t1 t2 overflow steps tasks moves entries settings initial_values input_wires label_1".split()
    expected = {name: str(100 + rank) for rank, name in enumerate(names)}
    declarations = " ".join(f"{name} : WORD := {value};" for name, value in expected.items())
    plc = prepare(shop, f"VAR {declarations} %TM0 (P := 2); END_VAR\nGRAFCET G INITIAL_STEP 0: END_STEP POST\n"
                        "FOR %MW0 := 0 TO %MW1 + 1 DO %MW10[%MW0] := %MW20[%MW0 + 1] * 3; END_FOR;\n"
                        "%Q2.0 := %I1.0; START %TM0;\nEND_POST END_GRAFCET\n")
    assert values(plc, "plc.st:4", expected) == expected


SLOW = ("CONFIGURATION TASK MAST (TMAX := 10ms); END_CONFIGURATION\nVAR Scans AT %MW0; Tripped AT %S11; END_VAR\n"
        "SECTION Main\nINC Scans;\nFOR %MW1 := 1 TO 2 DO\nINC %MW2;\nEND_FOR;\nWHILE %M0 DO END_WHILE;\nEND_SECTION\n"
        "SECTION Quick (TASK := FAST)\nINC %MW3;\nEND_SECTION\n")


def test_the_watchdog_waits_for_a_debugger_and_for_nothing_else(shop):
    plc = prepare(shop, SLOW)
    shown = debug(plc, "tbreak plc.st:4", "run",
                  "shell sleep 0.05", *["next"] * 12, "break plc.st:4 if Scans >= 5", "continue",
                  "print Tripped")
    assert shown.endswith("$1 = false\n") and "SIG" not in shown
    shop.expect(plc, "set %M0 = 1\nscan\nexpect state = HALT\nexpect %S11 = 1\n")


def test_signals_that_come_while_gdb_steps_do_not_upset_it(shop):
    plc = prepare(shop, "VAR Scans AT %MW0; END_VAR\nINC Scans;\n")
    commands = ["tbreak plc.st:2", "run", "info inferiors", *["next"] * 100, "break plc.st:2 if Scans >= 110",
                "continue", "print Scans"]
    with subprocess.Popen(gdb_words(plc, commands), cwd=plc.parent, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True) as gdb:
        process = next(int(found[1]) for line in gdb.stdout if (found := re.search(r"process (\d+)", line)))
        # They are counted, since on a busy machine they could leave gdb no time for a step.
        with contextlib.suppress(ProcessLookupError):
            for _ in range(3000):
                os.kill(process, signal.SIGALRM)
                time.sleep(0.001)
        shown = gdb.stdout.read()
    assert gdb.returncode == 0 and shown.endswith("$1 = 110\n"), shown


def test_without_g_nothing_of_this_is_linked(shop):
    symbols = run("nm", shop.build(SLOW)).stdout
    assert "pl7_halt_for" in symbols
    assert not re.search("pl7_run_stepped|pl7_update_copies|DebugHook|__wrap_", symbols)


def test_g_links_even_if_no_unused_code_is_dropped(shop, monkeypatch):
    monkeypatch.setenv("LDFLAGS", "-rdynamic")
    shop.expect(shop.build("INC %MW0;\n", "-g"), "scan 2\nexpect %MW0 = 2\n")
