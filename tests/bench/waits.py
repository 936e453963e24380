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
FAST = "END_SECTION\nSECTION Quick (TASK := FAST) %Q3.0 := %I1.15; END_SECTION\n"

MACHINES = {"One pump on timers of hours": pumps(1),
            "16 such pumps": pumps(16),
            "One pump and a lamp on `%S6`": pumps(1) + BLINK,
            "One pump and a FAST task": pumps(1).replace("END_VAR", "END_VAR SECTION Main") + FAST,
            "A signal on timers of 5 and 8 s": SIGNAL + COUNT,
            "The same, with a lamp on `%S6`": SIGNAL + COUNT + BLINK,
            "The same signal, testing its count": SIGNAL + COUNT + TEST,
            "20 steps of 3 to 16 s": sequence(20, 30, COUNT),
            "The same, testing their count": sequence(20, 30, COUNT + TEST),
            "20 steps of a minute, testing their count": sequence(20, 600, COUNT + TEST),
            "One pump, testing a count of scans": pumps(1) + "INC %MD100;\n" + TEST}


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
