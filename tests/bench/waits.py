"""The processor time of `run 48h`, with and without the jumps over idle scans."""

import resource
from pathlib import Path

from measure import Command, run, table

ROUNDS = 5


def pumps(count: int) -> str:
    """Each runs for an hour, and rests for two hours and as many minutes as its number."""
    timers = "".join(f"Run_{n} AT %TM{2 * n} (TB := 1mn, P := 60); "
                     f"Rest_{n} AT %TM{2 * n + 1} (TB := 1mn, P := {120 + n});\n" for n in range(count))
    code = "".join(f"IF %M{n} THEN START Run_{n}; DOWN Rest_{n}; ELSE DOWN Run_{n}; START Rest_{n}; END_IF;\n"
                   f"IF Rest_{n}.Q THEN SET %M{n}; INC %MW{n}; ELSIF Run_{n}.Q THEN RESET %M{n}; END_IF;\n"
                   f"%Q2.{n} := %M{n} AND NOT %I1.{n};\n" for n in range(count))
    return f"VAR\n{timers}END_VAR\n{code}"


def sequence(steps: int, tenths: int, action: str = "") -> str:
    """A ring of steps, each left after its own time."""
    chart = "".join(f"{'STEP' if n else 'INITIAL_STEP'} {n}: END_STEP\n"
                    f"TRANSITION FROM {n} TO {(n + 1) % steps} := %X{n}.T >= {tenths + 7 * n}; END_TRANSITION\n"
                    for n in range(steps))
    return f"GRAFCET Line\n{chart}POST\n%Q2.0 := %X1 OR %X3;\n{action}END_POST\nEND_GRAFCET\n"


SIGNAL = """VAR Green AT %TM0 (TB := 1s, P := 8); Red AT %TM1 (TB := 1s, P := 5); END_VAR
IF %M0 THEN START Green; DOWN Red; ELSE DOWN Green; START Red; END_IF;
IF Red.Q THEN SET %M0; ELSIF Green.Q THEN RESET %M0; END_IF;
%Q2.0 := %M0; %Q2.1 := %M0 AND Green.V >= 6;
"""
BLINK = "%Q2.15 := %Q2.0 AND %S6;\n"
COUNT = "%M1 := %Q2.0; IF RE %M1 THEN INC %MD100; END_IF;\n"
TEST = "%Q2.14 := %MD100 > 1000000;\n"
USE = "%MD102 := %MD100 * %MD100;\n"
LEFT = "%MW1 := Run_0.P - Run_0.V;\n"
METER = ("%M5 := %S6; IF RE %M5 AND %Q2.0 THEN INC %MW10; END_IF;\n"
         "IF %MW10 >= 3600 THEN %MW10 := 0; INC %MW11; END_IF;\n")
FUNCTIONS = "FTON(NOT %M1, 800, %M0, %MW0, %MD2); FTON(%M0, 500, %M1, %MW1, %MD4); %Q2.0 := %M0;\n"
PID = ("CONFIGURATION TASK MAST (INTERVAL := 10ms); END_CONFIGURATION\n"
       "VAR %MW100:8 := [0, 0, 1000, 600, 0, 200, 10000, 0]; END_VAR\n{}"
       "PID('Level', 'cm', %IW3.0, %MW20, TRUE, %MW100:43);\n")
SCHEDULE = "SCHEDULE(16#0101, 16#1231, 2#1111110, 16#08000000, 16#17300000, %M9); %Q2.9 := %M9;\n"
FAST = "END_SECTION\nSECTION Quick (TASK := FAST) %Q3.0 := %I1.15; END_SECTION\n"

MACHINES = {"One pump on timers of hours": pumps(1),
            "16 such pumps": pumps(16),
            "One pump, a lamp on `%S6` and the time left": pumps(1) + BLINK + LEFT,
            "One pump and a FAST task": pumps(1).replace("END_VAR", "END_VAR SECTION Main") + FAST,
            "One pump and an hour meter on `%S6`": pumps(1) + METER,
            "One pump and a `PID` that has settled": PID.format(pumps(1)),
            "One pump and a `SCHEDULE`": pumps(1) + SCHEDULE,
            "A signal on timers of 5 and 8 s, testing its count of cycles": SIGNAL + COUNT + TEST,
            "A signal on `FTON`s of 5 and 8 s": FUNCTIONS,
            "20 steps of 3 to 16 s, testing their count": sequence(20, 30, COUNT + TEST),
            "The signal, computing with its count": SIGNAL + COUNT + USE,
            "The 20 steps, computing with their count": sequence(20, 30, COUNT + USE),
            "20 steps of a minute, computing with their count": sequence(20, 600, COUNT + USE),
            "One pump, computing with a count of scans": pumps(1) + "INC %MD100;\n" + USE}


def processor_seconds(command: Command) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure_waits(pl7c: Path, folder: Path) -> None:
    source, short, long, plc = (folder / name for name in ("waits.st", "short.scn", "long.scn", "waits"))
    short.write_text("scan\n")
    long.write_text("run 48h\n")
    commands: list[Command] = [[plc, "--scenario", short], [plc, "--scenario", long, "--every-scan"],
                               [plc, "--scenario", long]]
    rows = []
    for name, text in MACHINES.items():
        source.write_text(text)
        run([pl7c, source, "-o", plc])
        rounds = [[processor_seconds(command) for command in commands] for _ in range(ROUNDS)]
        rows.append([name, *(f"{min(column) * 1000:.1f} ms" for column in zip(*rounds))])
    table(["Machine", "Start and one scan", "`run 48h` with `--every-scan`", "`run 48h`"], rows)
