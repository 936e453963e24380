"""Jumping over idle scans must change no output, trace or saved state. PL7C_SEEDS=1-100 runs more seeds."""

import random
import re
import shutil

import pytest

from harness import ROOT
from models.chart_trials import chart_trial
from models.plant_trials import plant_trial
from models.program_trials import program_trial
from models.random_charts import ChartDrawer, Size
from models.random_cycles import draw_cycling_machine, draw_long_waits
from models.random_drifts import draw_drifting_machine, draw_watching
from models.random_programs import STYLES
from models.trial import seeds


def outcome(shop, plc, scenario, *options):
    shutil.rmtree(shop.folder / "state", ignore_errors=True)
    done = shop.play(plc, scenario, "--state", "state", *options)
    assert done.returncode in (0, 1), done.stderr
    files = [*(shop.folder / "state").iterdir(), *shop.folder.glob("*.vcd"), *shop.folder.glob("*.info")]
    return done.returncode, done.stdout, done.stderr, {path.name: path.read_bytes() for path in files}


def compare(shop, plc, scenario, *options):
    """Also without a trace, which shortens jumps. Returns the status and what was printed."""
    for trace in ([], ["--trace", "plc.vcd"]):
        jumping = outcome(shop, plc, scenario, *options, *trace)
        assert jumping == outcome(shop, plc, scenario, *options, *trace, "--every-scan")
    return jumping[:3]


def level(seed):
    """What a jump may pass over is read from the code as it is after pl7c's own optimisations."""
    return [] if seed % 2 else ["-O0"]


def with_waits(dice, commands):
    waits = ["run 20s", "run 31007ms", "scan 2500", "hold %SW255 = 0 for 25s", "until %SW255 = 1 within 17003ms"]
    scans = [rank for rank, command in enumerate(commands) if command.startswith("scan")][:40]
    lengthened = dice.sample(scans, min(5, len(scans)))
    return "".join(f"{command}\n" + f"{dice.choice(waits)}\n" * (rank in lengthened)
                   for rank, command in enumerate(commands[:scans[-1]]))


def random_trial(kind, seed):
    if kind == "program":
        return program_trial(list(STYLES)[seed % len(STYLES)], seed)
    if kind == "plant":
        return plant_trial("blocks", seed, False)
    dice = random.Random(seed)
    size = Size(graphs=1, macro_steps=seed % 2, steps_a_graph=5, share_with_actions=0.3)
    return chart_trial(dice, ChartDrawer(dice, size).draw(), scans=40)


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize("kind", ["program", "plant", "chart"])
def test_random_program_ends_the_same(shop, kind, seed):
    """These hardly ever rest, so they show that a busy machine is not taken for an idle one."""
    trial = random_trial(kind, seed)
    compare(shop, shop.build(trial.source, *level(seed)), with_waits(random.Random(seed), trial.commands))


def draw_waiting_machine(dice):
    """The other random programs seldom come to rest, and their timers are short."""
    timers = "".join(f"T{n} AT %TM{n} (MODE := {dice.choice(['TON', 'TOF', 'TP'])}, "
                     f"TB := {dice.choice(['100ms', '1s', '1s', '1mn'])}, P := {dice.randint(0, 90)});\n"
                     for n in range(4))
    bits = [*(f"%TM{n}.Q" for n in range(4)), "%M0", "%M1", "%I1.0", "%I1.1", "%T0.D", "%T0.R", "%MN0.R",
            dice.choice(["%S7", "(%TM0.V > 2)", "(%MN0.V = 1)", "(%T0.V < 2)", "%M0", "%M1"])]
    choices = [*((f"START %TM{n}", f"DOWN %TM{n}") for n in range(4)), ("SET %M0", "RESET %M0"),
               ("SET %M1", "RESET %M1"), ("START %T0", dice.choice(["STOP %T0", "PRESET %T0"])),
               ("SET %M2", "RESET %M2")]
    code = "".join(f"IF {dice.choice(['', 'NOT '])}{dice.choice(bits)} {dice.choice(['AND', 'OR', 'XOR'])} "
                   f"{dice.choice(bits)} THEN {then}; ELSE {otherwise}; END_IF;\n" for then, otherwise in choices)
    code += "IF RE %M2 THEN START %MN0; INC %MW0; END_IF;\n"
    if dice.random() < 0.5:
        first, second = dice.sample(bits, 2)
        code = (f"GRAFCET Machine\nINITIAL_STEP 0: END_STEP\nSTEP 1: END_STEP\n"
                f"TRANSITION FROM 0 TO 1 := {first} AND NOT {second}; END_TRANSITION\n"
                f"TRANSITION FROM 1 TO 0 := {second}; END_TRANSITION\n"
                f"POST\n{code}%Q2.0 := %X1;\nEND_POST\nEND_GRAFCET\n")
    return f"VAR\n{timers}Old AT %T0 (TB := 1mn, P := 3); Shot AT %MN0 (TB := 1mn, P := 2); END_VAR\n{code}"


@pytest.mark.parametrize("seed", seeds(4))
def test_random_waiting_machine_ends_the_same(shop, seed):
    dice = random.Random(seed)
    commands = ["set %I1.0 = 0", "set %I1.0 = 1", "set %I1.1 = 0", "set %I1.1 = 1", "pulse %I1.0 40s", "run 123457ms",
                "run 4mn", "scan 7001", "until %M1 within 3mn", "hold NOT %M0 for 2mn", "never %TM1.V = 33",
                "until %TM2.V > 20 within 2mn", "stop\nrun 1mn\nstart", "restart warm", "set %SW0 = 7"]
    scenario = "".join(f"{dice.choice(commands)}\nprint %TM0 %TM1 %T0 %MN0 %MW0\n" for _ in range(25))
    compare(shop, shop.build(draw_waiting_machine(dice), *level(seed)), scenario)


@pytest.mark.parametrize("seed", seeds(3))
def test_random_cycling_machine_ends_the_same(shop, seed):
    dice = random.Random(seed)
    compare(shop, shop.build(draw_cycling_machine(dice), *level(seed)), draw_long_waits(dice))


@pytest.mark.parametrize("seed", seeds(2))
def test_random_drifting_machine_ends_the_same(shop, seed):
    """A trace reads every display and count, and so is tried only for a short while."""
    dice = random.Random(seed)
    plc, scenario = shop.build(draw_drifting_machine(dice), *level(seed)), draw_watching(dice)
    assert outcome(shop, plc, scenario) == outcome(shop, plc, scenario, "--every-scan")
    compare(shop, plc, "set %I1.0 = 1\nrun 2mn\n")


OVEN = """VAR Bake AT %TM0 (TB := 1mn, P := 3); END_VAR
IF %I1.0 THEN START Bake; ELSE DOWN Bake; END_IF;
%Q2.0 := Bake.Q;
"""


def test_scenario_sees_each_change_at_its_time(shop):
    plc = shop.build(OVEN, "-O0")
    for scenario, told in [
            ("run 3mn\nprint %Q2.0\nscan\nprint %Q2.0", "%Q2.0 = 0\n%Q2.0 = 1\n"),
            ("scan 18000\nprint %Q2.0\nscan\nprint %Q2.0", "%Q2.0 = 0\n%Q2.0 = 1\n"),
            ("until %Q2.0 within 5mn\nprint %SD18", "%SD18 = 1800\n"),
            ("until Bake.V = 2 within 5mn\nprint %SD18", "%SD18 = 1200\n"),
            ("print %SD18\nrun 10mn\nprint %SD18", "%SD18 = 5999\n"),
            ("never Bake.V = 1\nrun 5mn", " 60.000 s"),
            ("never Bake.V:X0\nrun 150s", " 60.000 s"),
            ("hold NOT %Q2.0 for 5mn", " 180.000 s"),
            ("never %S7\nrun 5mn", " 30.000 s"),
            ("never %SD18 = 777\nrun 5mn", " 77.700 s"),
            ("never %SW51 = 2\nrun 5mn", " 120.000 s"),
            ("never %DR5.V = 2\nrun 5mn", " 120.000 s")]:
        _, output, errors = compare(shop, plc, f"set %I1.0 = 1\n{scenario}\n")
        assert told in output + errors, scenario


def test_years_of_waiting_come_to_an_end(shop):
    """Scan by scan, this would take hours."""
    scenario = "set %I1.0 = 1\n" + "run 500h\nhold %Q2.0 for 500h\nscan 200000000\n" * 1000
    shop.expect(shop.build(OVEN, "-O0"), scenario)


LIGHTS = """VAR Green AT %TM0 (TB := 1s, P := 8); END_VAR
GRAFCET Lights
INITIAL_STEP 0: END_STEP
TRANSITION FROM 0 TO 1 := %X0.T >= 50; END_TRANSITION
STEP 1: END_STEP
TRANSITION FROM 1 TO 0 := Green.Q; END_TRANSITION
POST
IF %X1 THEN START Green; ELSE DOWN Green; END_IF;
%M0 := %X1; IF RE %M0 THEN INC %MD0; END_IF;
%Q2.0 := %X1 AND %S6;
END_POST
END_GRAFCET
SECTION Quick (TASK := FAST) %Q2.1 := %I1.0; END_SECTION
"""


def test_years_of_cycling_come_to_an_end(shop):
    """A round is 13 s, and its count comes 5 s into it."""
    scenario = "run 520h\n" * 1000 + f"expect %MD0 = {1000 * 520 * 3600 // 13}\n"
    shop.expect(shop.build(LIGHTS, "-O0"), scenario)


@pytest.mark.parametrize("source, scenario, told", [
    ("INC %MW0;", "scan 32767\nprint %MW0 %S18", "%MW0 = 32767\n%S18 = 0\n"),
    ("INC %MW0;", "scan 100000\nprint %MW0 %S18", f"%MW0 = {100000 - 2 * 65536}\n%S18 = 1\n"),
    ("INC %MW0;", "never %S18\nrun 10mn", " 327.670 s"),
    ("INC %MW0;", "never %MB1 = 2\nrun 10mn", " 5.110 s"),
    ("INC %MW0;", "never %MW0:X9\nrun 10mn", " 5.110 s"),
    ("INC %MW0; IF %S18 THEN RESET %S18; INC %MW1; END_IF;", "scan 100000\nprint %MW1", "%MW1 = 2\n"),
    ("INC %MW1; IF %MD0 = 65536000 THEN SET %M0; END_IF;", "scan 9000\nprint %M0", "%M0 = 1\n"),
    ("INC %MW0; IF %MW5[%MW9] = 1000 THEN SET %M0; END_IF;", "set %MW9 = -5\nscan 9000\nprint %M0", "%M0 = 1\n"),
    ("INC %MD0; %MW0 := 5;", "scan 9000\nprint %MD0", "%MD0 = 5\n"),
    ("INC %MW0; IF %S7 THEN %MW0 := 0; END_IF;", "run 610s\nprint %MW0", "%MW0 = 1000\n")],
    ids=["full", "wrap", "flag", "byte", "bit", "own flag", "overlay", "index", "half", "reset"])
def test_count_grows_through_a_jump(shop, source, scenario, told):
    _, output, errors = compare(shop, shop.build(source + "\n", "-O0"), scenario + "\n")
    assert told in output + errors


SECONDS = "%M0 := %S6; IF RE %M0 THEN {}; END_IF;\n"


@pytest.mark.parametrize("source, scenario, told", [
    (SECONDS.format("INC %MW0") + "IF %MW0 >= 60 THEN %MW0 := 0; INC %MW1; END_IF;\n",
     "run 1234s\nprint %MW0 %MW1", "%MW0 = 34\n%MW1 = 20\n"),
    # It gains 1 in each of the first nine scans, although each sets it back.
    ("%MW0 := %MW0 + 10000; IF %MW0 > 10008 THEN %MW0 := 9; INC %MW1; "
     + "".join(f"ELSIF %MW0 = {10000 + value} THEN %MW0 := {value + 1}; " for value in range(9)) + "END_IF;\n",
     "scan 5000\nprint %MW1", "%MW1 = 4991\n"),
    ("%MW0 := %MW0 + 32767; IF %MW0 = -32000 THEN SET %M1; END_IF; %MW0 := %MW0 + 32767; %MW0 := %MW0 + 3;\n",
     "scan 5000\nprint %M1", "%M1 = 1\n"),
    ("DEC %MW0; IF %MW0 = -12345 THEN SET %M1; END_IF;\n", "scan 20000\nprint %M1", "%M1 = 1\n"),
    (SECONDS.format("UP %C0") + "%C0.P := 77; IF %C0.D THEN INC %MW1; END_IF;\n",
     "run 10100s\nprint %C0.V %MW1", "%C0.V = 100\n%MW1 = 200\n"),
    ("%M1 := %M2; %M2 := %S7;\n", "never %M1\nrun 1mn", " 30.010 s"),
    ("START %TM0; IF %TM0.V < 5 THEN %MW1 := %MW0; %MW0 := %SW51; END_IF;\n",
     "run 1h\nprint %MW1", "%MW1 = 4\n"),
    ("START %TM0; %MW1 := %MW0 - %TM0.V;\n", "set %MW0 = -32765\nnever %S18\nrun 1h", " 240.000 s"),
    ("FTON(TRUE, 30000, %M0, %MW0, %MD2); IF %MW0 = 12345 THEN SET %M1; END_IF; %MW0 := 0;\n",
     "run 4mn\nprint %M1", "%M1 = 1\n"),
    ("FTON(TRUE, 30000, %M0, %MW0, %MD2);\n",
     "until %M0 within 1h\nprint %SD18\nrestart cold\nnever %MW0 = 12345\nrun 4mn", "%SD18 = 3000\n"),
    ("RRTC(%MW10:4); IF %MW10 = 16#3000 THEN SET %M1; END_IF;\n", "run 50s\nprint %M1", "%M1 = 1\n"),
    ("%M1 := %M2; %M2 := %M3; %M3 := %M4 OR %S7;\n",
     "".join("restart cold\nrun 1s\n" + "scan\n" * scans + "set %M4 = 1\nuntil %M1 within 1s\nprint %SD18\n"
             for scans in range(7)), "%SD18 = 10\n" * 7),
    # Half of each second has the bound 3, and the other half 900.
    ("START %TM0; %M0 := %S6; IF RE %M0 THEN %MW0 := %KW0[%MW9] + 3; ELSIF FE %M0 THEN %MW0 := 900 - %MW9; END_IF;\n"
     "IF %TM0.V = %MW0 AND %M0 THEN SET %M1; END_IF;\n",
     "run 10mn\nexpect %M1\nrestart cold\nrun 500ms\nrun 10mn\nprint %M1", "%M1 = 1\n"),
    ("START %TM0; IF %TM0.V = %MW0 * 2 THEN SET %M1; END_IF;\n", "set %MW0 = -32766\nrun 1h\nprint %M1", "%M1 = 1\n")],
    ids=["minutes", "set back", "wrapped", "down", "counter", "late lamp", "last shown", "overflow", "elapsed",
         "expiry", "seconds", "chain", "new bound", "wrapped bound"])
def test_what_drifts_is_right_wherever_it_is_seen(shop, source, scenario, told):
    _, output, errors = compare(shop, shop.build(source, "-O0"), scenario + "\n")
    assert told in output + errors


def test_wire_that_holds_has_the_last_count_that_was_sent(shop):
    """%S9 is 1 in the odd scans, so the wire has the count of the last even one."""
    plc = shop.build("CONFIGURATION FALLBACK %QW3.0 (VALUE := HOLD); END_CONFIGURATION\n"
                     "INC %QW3.0; %S9 := NOT %S9;\n", "-O0")
    shop.expect(plc, "scan 10001\nexpect output %QW3.0 = 10000\n")


DRIFTING = """CONFIGURATION TASK MAST (INTERVAL := 10ms); END_CONFIGURATION
FUNCTION_BLOCK Flasher
VAR_OUTPUT Q : BOOL; Et : WORD; END_VAR
VAR State : DWORD; END_VAR
FPULSOR(TRUE, 300, 1000, Q, Et, State);
END_FUNCTION_BLOCK
VAR Beacon : Flasher; Parts AT %C0 (P := 9000); %KW0:2 := [50, 80]; %MW5 := 50;
%MW100:8 := [1800, 0, 1000, 600, 0, 100, 10000, 0]; END_VAR
GRAFCET Lights
INITIAL_STEP 0: END_STEP
TRANSITION FROM 0 TO 1 := %X0.T >= 50; END_TRANSITION
STEP 1: ACTION P1: %MW5 := %KW0[%MW6 + 1]; INC %MD0; UP Parts; END_ACTION END_STEP
TRANSITION FROM 1 TO 0 := %X1.T >= %MW5; END_TRANSITION
POST
IF %MD0 >= 1000000 THEN %MD0 := 0; INC %MW2; END_IF;
IF Parts.D THEN RESET Parts; END_IF;
%Q2.0 := %X1 AND %S5; %MW3 := (80 - %X1.T) / 10;
Beacon(); %Q2.1 := Beacon.Q;
PID('', '', 1800, %MW4, TRUE, %MW100:43);
END_POST
END_GRAFCET
"""


def test_years_of_counting_and_showing_come_to_an_end(shop):
    """A round is 13 s, and its counts come 5 s into it. Wait by wait, this would take minutes."""
    rounds = 100 * 520 * 3600 // 13
    scenario = "run 520h\n" * 100 + (f"expect %MW2 = {rounds // 1000000} AND %MD0 = {rounds % 1000000}\n"
                                     f"expect Parts.V = {rounds % 9000} AND %MW3 = 0 AND %Q2.0 AND %Q2.1\n")
    shop.expect(shop.build(DRIFTING), scenario)


def test_years_on_a_schedule_come_to_an_end(shop):
    """2000 began on a Saturday, so its first 7,000 days have 5,000 working ones."""
    source = ("SCHEDULE(16#0101, 16#1231, 2#1111100, 16#08000000, 16#17300000, %M0);\n"
              "IF RE %M0 AND DAY_OF_WEEK() < 6 THEN INC %MW0; END_IF;\n")
    shop.expect(shop.build(source, "-O0"), "run 168h\n" * 1000 + "expect %MW0 = 5000\n")


def test_error_that_repeats_is_counted_in_every_scan(shop):
    plc = shop.build("DIALECT pc3000;\nVAR n, zero : DINT; END_VAR\nn := 1 / zero;\n", "-O0")
    assert "12345" in compare(shop, plc, "scan 12345\nerrors\n")[1]
    shop.expect(plc, "set zero = 1\n" + "run 500h\n" * 1000)


def test_count_in_a_subroutine_overflows_in_the_task_that_calls_it(shop):
    """MAST's own %S18 is up from the start, and FAST's rises after 32,768 of its 48,000 cycles."""
    source = ("DIALECT m221;\nSECTION Main\nLD 1\n[ %MW1 := 32767 ]\n[ %MW1 := %MW1 * %MW1 ]\nEND_SECTION\n"
              "SUBROUTINE SR0\nLD 1\n[ INC %MW0 ]\nEND_SUBROUTINE\nSUBROUTINE SR1\nLD 1\nSR0\nEND_SUBROUTINE\n"
              "SECTION Periodic (TASK := FAST)\nLD 1\nSR1\nEND_SECTION\n")
    assert compare(shop, shop.build(source, "-O0"), "run 4mn\nprint %MW0\n")[1] == f"%MW0 = {48000 - 65536}\n"


COUNT_RISES = "IF RE %M0 THEN INC %MW0; END_IF;\n"
CHART = """GRAFCET Machine
INITIAL_STEP 0: END_STEP
TRANSITION FROM 0 TO 1 := {}; END_TRANSITION
STEP 1: END_STEP
END_GRAFCET
"""


@pytest.mark.parametrize("source, name, value", [
    ("%M0 := %S7;\n" + COUNT_RISES, "%MW0", 5),
    ("%M0 := %SW50 = 16#3000;\n" + COUNT_RISES, "%MW0", 5),
    ("RRTC(%MW10:4); %M0 := %MW10 = 16#3000; %MW10:4 := 0;\n" + COUNT_RISES, "%MW0", 5),
    ("START %TM0; %M0 := %TM0.V = 2;\n" + COUNT_RISES, "%MW0", 1),
    ("IF %S90 THEN RESET %S90; INC %MW0; END_IF;\n", "%MW0", 299),
    ("%M0 := NOT %M0;\n", "%M0", 0),
    (CHART.format("%X0.T = 1234"), "%X1.T", 1765),
    (CHART.format("%X0.T[%MW1] = 1234"), "%X1.T", 1765)],
    ids=["clock bit", "calendar", "function", "value", "network", "toggle", "step time", "index"])
def test_program_sees_each_change_in_five_minutes(shop, source, name, value):
    assert compare(shop, shop.build(source, "-O0"), f"run 5mn\nprint {name}\n")[1] == f"{name} = {value}\n"


def test_steps_that_share_their_code_each_count(shop):
    """Nine steps of 2 s, each with a count of its own scans that is far from the others."""
    chart = "".join(f"{'STEP' if n else 'INITIAL_STEP'} {n}: ACTION N1: INC %MW{1000 * n}; END_ACTION END_STEP\n"
                    f"TRANSITION FROM {n} TO {(n + 1) % 9} := %X{n}.T >= 20; END_TRANSITION\n" for n in range(9))
    plc = shop.build(f"GRAFCET Ring\n{chart}END_GRAFCET\n", "-O1")
    assert compare(shop, plc, "run 30mn\nprint %MW0 %MW8000\n")[1] == "%MW0 = 20000\n%MW8000 = 20000\n"


def test_function_in_c_is_called_in_every_scan(shop):
    shop.write("tick.c", "#include <stdint.h>\nint16_t pl7_user_tick(void);\n"
               "int16_t pl7_user_tick(void) { static int calls; return ++calls >= 20000; }\n")
    plc = shop.build("FUNCTION tick : WORD\nEND_FUNCTION\n%MW0 := tick();\n", "tick.c", "-O0")
    shop.expect(plc, "scan 19999\nexpect %MW0 = 0\nscan\nexpect %MW0 = 1\n")


def test_reset_that_is_held_does_not_keep_the_machine_busy(shop):
    plc = shop.build("LD %I1.0\nR %C0\nLD %I1.1\nCU %C0\n", "-O0")
    held = "set %I1.0 = 1\npulse %I1.1\n{}set %I1.0 = 0\npulse %I1.1\nprint %C0.V\n"
    assert compare(shop, plc, held.format("run 5mn\n"))[1] == "%C0.V = 1\n"
    assert shop.expect(plc, held.format("run 500h\n" * 1000)) == "%C0.V = 1\n"


def test_coverage_counts_every_scan(shop):
    compare(shop, shop.build(OVEN, "--coverage"), "run 5mn\n", "--coverage", "plc.info")
    assert "DA:3,30000" in (shop.folder / "plc.info").read_text()


def test_search_finds_the_same(shop):
    plc, finds = shop.build(OVEN, "-O0"), []
    for option in ([], ["--every-scan"]):
        done = shop.play(plc, "never %Q2.0\n", "--explore", "found.scn", "--explore-for", "2mn", *option)
        assert done.returncode == 1, done.stderr
        finds.append((shop.folder / "found.scn").read_text())
    assert finds[0] == finds[1]


def test_library_reads_the_time_only_where_it_is_known_to():
    """A function in any other file that does so needs TRAIT_TIMED, or must leave a hint."""
    readers = {path.stem for path in (ROOT / "runtime/library").rglob("*.[ch]")
               if re.search(r"pl7_now|pl7_rtc_(read|milli|write)|pl7_host_time", path.read_text())}
    assert readers == {"clock_functions", "control", "log", "network_time", "pid", "pwm", "servo", "timing_functions"}
