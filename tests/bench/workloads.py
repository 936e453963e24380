"""The benchmark's programs, each as PL7, as plain C and as IEC 61131-3. The checksum is %MD0."""

import random
import re
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parent / "workloads"
PL7_SEED = "%MW2 := %MW2 * 25173 + 13849;"
IEC_SEED = "Seed := Seed * 25173 + 13849;"
IEC_PROGRAM = "PROGRAM Work\nVAR_EXTERNAL Checksum : DWORD; END_VAR\n"


class Workload(NamedTuple):
    name: str
    target: float
    scans: int
    pl7: str
    c: str
    iec: str  # empty if it has no such form


class Rung(NamedTuple):
    """coil := (a OR b) AND NOT c AND d, where a may be an edge, and the coil may come from a timer."""

    coil: int
    contacts: list[int]
    has_edge: bool
    timer: int | None


INPUTS = 64


def make_rungs(count: int) -> list[Rung]:
    """Bits below INPUTS are the stimulus. Each rung reads those and the coils of earlier rungs."""
    dice = random.Random(7)
    rungs = []
    for rank in range(count):
        coil = INPUTS + rank
        earlier = [dice.randrange(INPUTS, coil) if rank else 0 for _ in range(2)]
        contacts = [earlier[0], dice.randrange(INPUTS), earlier[1], dice.randrange(INPUTS)]
        rungs.append(Rung(coil, contacts, rank % 10 == 5, rank // 20 % 255 if rank % 20 == 9 else None))
    return rungs


def timer_tenths(timer: int) -> int:
    return 1 + timer % 7


def drawing(rung: Rung) -> list[str]:
    a, b, c, d = rung.contacts
    first, second = f"|--[{'P' * rung.has_edge} %M{a} ]".ljust(17, "-"), f"|--[ %M{b} ]".ljust(17, "-")
    timer = "" if rung.timer is None else f"IN{{ %TM{rung.timer} }}Q--"
    return ["RUNG", f"{first}+--[/ %M{c} ]--[ %M{d} ]--{timer}( %M{rung.coil} )", f"{second}+", "END_RUNG"]


def rungs_as_pl7(rungs: list[Rung], language: str = "st") -> str:
    timers = sorted({rung.timer for rung in rungs if rung.timer is not None})
    lines = [f"CONFIGURATION NB_INTERNAL_BITS := {INPUTS + len(rungs)}; END_CONFIGURATION VAR"]
    lines += [f"%TM{timer} (TB := 100ms, P := {timer_tenths(timer)});" for timer in timers]
    lines += ["END_VAR SECTION Stimulus", PL7_SEED, "%MW3 := SHR(%MW2, 10); %M0[%MW3] := NOT %M0[%MW3];",
              "END_SECTION SECTION Logic"]
    for rung in rungs:
        coil, (a, b, c, d), has_edge, timer = rung
        if language == "ladder":
            lines += drawing(rung)
            continue
        if language == "il":
            lines += [f"LD{'R' * has_edge} %M{a}", f"OR %M{b}", f"ANDN %M{c}", f"AND %M{d}"]
            lines += [f"IN %TM{timer}", f"LD %TM{timer}.Q"] * (timer is not None) + [f"ST %M{coil}"]
            continue
        test = f"({'RE ' * has_edge}%M{a} OR %M{b}) AND NOT %M{c} AND %M{d}"
        if timer is not None:
            lines.append(f"IF {test} THEN START %TM{timer}; ELSE DOWN %TM{timer}; END_IF;")
        lines.append(f"%M{coil} := {test if timer is None else f'%TM{timer}.Q'};")
    lines += ["END_SECTION SECTION Check", f"%MW4 := (%MW4 + 1) REM {len(rungs)}; %MD0 := ROL(%MD0, 1);",
              f"IF %M{INPUTS}[%MW4] THEN %MD0 := %MD0 XOR 79764919; END_IF;", "END_SECTION"]
    return "\n".join(lines) + "\n"


def rungs_as_c(rungs: list[Rung]) -> str:
    watched = {rung.contacts[0] for rung in rungs if rung.has_edge}
    lines = ['#include "plain.h"', f"uint8_t m[{INPUTS + len(rungs)}], old[{INPUTS + len(rungs)}];",
             "int64_t ends[255]; static uint16_t seed; static int next;",
             "static inline uint8_t delay(int timer, uint8_t in, int time) {",
             "  if (!in) ends[timer] = now + 10 + time; return in & (now >= ends[timer]); }",
             "void scan(void) {", "for (int t = 0; !now && t < 255; t++) ends[t] = (1 + t % 7) * 100;",
             "seed = next_random(seed); m[seed >> 10] ^= 1;"]
    for coil, (a, b, c, d), has_edge, timer in rungs:
        test = f"({f'(m[{a}] & (old[{a}] ^ 1))' if has_edge else f'm[{a}]'} | m[{b}]) & (m[{c}] ^ 1) & m[{d}]"
        value = test if timer is None else f"delay({timer}, {test}, {timer_tenths(timer) * 100})"
        lines.append(f"old[{coil}] = m[{coil}]; " * (coil in watched) + f"m[{coil}] = {value};")
    return "\n".join(lines + [f"next = (next + 1) % {len(rungs)}; mix(m[{INPUTS} + next] ? 79764919 : 0);", "}\n"])


def rungs_as_iec(rungs: list[Rung]) -> str:
    blocks = [f"E{rung.coil} : R_TRIG;" for rung in rungs if rung.has_edge]
    blocks += [f"T{rung.timer} : TON;" for rung in rungs if rung.timer is not None]
    lines = [IEC_PROGRAM, f"VAR M : ARRAY [0..{INPUTS + len(rungs)}] OF BOOL; Seed : UINT; I, Next : INT;", *blocks,
             "END_VAR", IEC_SEED, "I := UINT_TO_INT(Seed / 1024); M[I] := NOT M[I];"]
    for coil, (a, b, c, d), has_edge, timer in rungs:
        lines += [f"E{coil}(CLK := M[{a}]);"] * has_edge
        test = f"({f'E{coil}.Q' if has_edge else f'M[{a}]'} OR M[{b}]) AND NOT M[{c}] AND M[{d}]"
        if timer is not None:
            lines.append(f"T{timer}(IN := {test}, PT := T#{timer_tenths(timer) * 100}ms);")
        lines.append(f"M[{coil}] := {test if timer is None else f'T{timer}.Q'};")
    lines += [f"Next := (Next + 1) MOD {len(rungs)}; Checksum := ROL(Checksum, 1);",
              f"IF M[{INPUTS} + Next] THEN Checksum := Checksum XOR DWORD#79764919; END_IF;", "END_PROGRAM"]
    return "\n".join(lines) + "\n"


def rung_workloads() -> list[Workload]:
    rungs = make_rungs(2000)
    return [Workload(f"rungs-{language}", 1.0, 300_000, rungs_as_pl7(rungs, language),
                     rungs_as_c(rungs), rungs_as_iec(rungs)) for language in ("st", "il", "ladder")]


def branches_of(steps: int) -> list[range]:
    return [range(1 + branch * (steps // 4), 1 + (branch + 1) * (steps // 4)) for branch in range(4)]


class Pace(NamedTuple):
    """A step is left one scan in 2 ** bits. While active, it adds its number to `total`."""

    bits: int
    total: str
    iec_type: str
    varies_signs: bool = False

    def awaited(self, step: int) -> int:
        return step % 2 ** self.bits

    def test(self, step: int) -> str:
        """The least and the greatest draw can be awaited with other signs than =."""
        draw = self.awaited(step)
        others = {0: ["< 1", "<= 0"], 2 ** self.bits - 1: [f"> {draw - 1}", f">= {draw}"]}.get(draw)
        return "%MW4 " + (others[step // 2 ** self.bits % 2] if others and self.varies_signs else f"= {draw}")


CALM, BUSY = Pace(3, "%MW3", "INT"), Pace(2, "%MD6", "DINT")


def grafcet_as_pl7(steps: int, pace: Pace = CALM) -> str:
    branches, total = branches_of(steps), pace.total
    firsts, lasts = (", ".join(str(branch[end]) for branch in branches) for end in (0, -1))
    lines = ["GRAFCET Chart", f"PRL {PL7_SEED} %MW4 := SHR(%MW2, {16 - pace.bits}); {total} := 0; END_PRL",
             "INITIAL_STEP 0: END_STEP", f"TRANSITION FROM 0 TO ({firsts}) := TRUE; END_TRANSITION",
             f"TRANSITION FROM ({lasts}) TO 0 := TRUE; END_TRANSITION"]
    for branch in branches:
        lines += [f"STEP {step}: ACTION N1: {total} := {total} + {step}; END_ACTION END_STEP" for step in branch]
        lines += [f"TRANSITION FROM {step} TO {step + 1} := {pace.test(step)}; END_TRANSITION" for step in branch[:-1]]
    return "\n".join(lines + [f"POST %MD0 := ROL(%MD0, 1) XOR {total}; END_POST", "END_GRAFCET\n"])


def grafcet_as_c(steps: int) -> str:
    branches = branches_of(steps)
    tests = [f"case {step}: return draw == {step % 8} ? {step + 1} : {step};" for branch in branches for step in branch[:-1]]
    actions = [f"case {step}: total += {step}; break;" for branch in branches for step in branch]
    at_end = " && ".join(f"active[{rank}] == {branch[-1]}" for rank, branch in enumerate(branches))
    return "\n".join([
        '#include "plain.h"', "static uint16_t seed; int active[4], total;",
        "static int follow(int step, int draw) { switch (step) {", *tests, "} return step; }",
        "static void act(int step) { switch (step) {", *actions, "} }",
        "void scan(void) { seed = next_random(seed); total = 0;", f"int is_over = {at_end};",
        "for (int b = 0; b < 4 && now; b++)",
        f"  active[b] = is_over ? 0 : active[b] ? follow(active[b], seed >> 13) : 1 + b * {steps // 4};",
        "for (int b = 0; b < 4; b++) act(active[b]);", "mix((uint32_t)total); }\n"])


def busy_grafcet_as_c(steps: int) -> str:
    """A step number for each branch, and a table of the draws that the steps wait for. No draw is -1."""
    branches = branches_of(steps)
    awaited = [-1] + [-1 if step == branch[-1] else BUSY.awaited(step) for branch in branches for step in branch]
    at_end = " && ".join(f"active[{rank}] == {branch[-1]}" for rank, branch in enumerate(branches))
    return "\n".join([
        '#include "plain.h"', "static uint16_t seed; int active[4], total;",
        f"static const int8_t awaited[] = {{{', '.join(map(str, awaited))}}};",
        "void scan(void) { seed = next_random(seed); total = 0;", f"int is_over = {at_end};",
        "for (int b = 0; b < 4 && now; b++) {", "  if (is_over) active[b] = 0;",
        f"  else if (!active[b]) active[b] = 1 + b * {steps // 4};",
        f"  else if (awaited[active[b]] == seed >> {16 - BUSY.bits}) active[b]++;",
        "  total += active[b]; }", "mix((uint32_t)total); }\n"])


def grafcet_as_iec(steps: int, pace: Pace = CALM) -> str:
    """The chart is a block, since a program that is a chart cannot have code before and after it."""
    branches = branches_of(steps)
    firsts, lasts = (", ".join(f"S{branch[end]}" for branch in branches) for end in (0, -1))
    total = f"Total : {pace.iec_type};"
    lines = [f"FUNCTION_BLOCK Sequencer VAR_INPUT Draw : UINT; Begun : BOOL; END_VAR VAR_IN_OUT {total} END_VAR",
             "INITIAL_STEP S0: END_STEP", f"TRANSITION FROM S0 TO ({firsts}) := Begun; END_TRANSITION",
             f"TRANSITION FROM ({lasts}) TO S0 := TRUE; END_TRANSITION"]
    for branch in branches:
        lines += [f"STEP S{step}: A{step}(N); END_STEP ACTION A{step}: Total := Total + {step}; END_ACTION" for step in branch]
        lines += [f"TRANSITION FROM S{step} TO S{step + 1} := Draw = {pace.awaited(step)}; END_TRANSITION" for step in branch[:-1]]
    return "\n".join(lines + [
        "END_FUNCTION_BLOCK", IEC_PROGRAM, f"VAR Chart : Sequencer; Seed : UINT; {total} Begun : BOOL; END_VAR", IEC_SEED,
        f"Total := 0; Chart(Draw := Seed / {2 ** (16 - pace.bits)}, Begun := Begun, Total := Total); Begun := TRUE;",
        f"Checksum := ROL(Checksum, 1) XOR {pace.iec_type}_TO_DWORD(Total);", "END_PROGRAM\n"])


def grafcet_workloads() -> list[Workload]:
    return [Workload("grafcet", 1.5, 10_000_000, grafcet_as_pl7(196), grafcet_as_c(196), grafcet_as_iec(196)),
            Workload("busy-grafcet", 4.0, 10_000_000, grafcet_as_pl7(196, BUSY), busy_grafcet_as_c(196), grafcet_as_iec(196, BUSY)),
            Workload("varied-grafcet", 4.0, 10_000_000, grafcet_as_pl7(196, BUSY._replace(varies_signs=True)),
                     busy_grafcet_as_c(196), "")]


def stored(name: str, target: float, scans: int) -> Workload:
    paths = [FOLDER / f"{name}.{kind}" for kind in ("st", "c", "iec")]
    return Workload(name, target, scans, *(path.read_text() if path.exists() else "" for path in paths))


def loop_workload() -> Workload:
    """The stored files hold the block. Its hundred instances and their calls are added here."""
    block = stored("loops", 1.4, 1_000_000)
    instances = "VAR " + " ".join(f"L{rank} : Control_loop;" for rank in range(100)) + " END_VAR\n"
    calls = "Count := (Count + 1) {} 200; Total := 0.0;\n" + "".join(
        f"L{rank}(Setpoint := Target + {rank / 2 + 1.0}); Total := Total + L{rank}.Measure;\n" for rank in range(100))
    pl7 = (f"IF Count = 0 THEN {PL7_SEED} Target := INT_TO_REAL(SHR(Seed, 11)); END_IF;\n" + calls.format("REM") +
           "Checksum := ROL(Checksum, 1) XOR TRUNC(Total * 16.0);\n")
    iec = (f"VAR Seed : UINT; Count : INT; Target, Total : REAL; Whole : DINT; END_VAR\n"
           f"IF Count = 0 THEN {IEC_SEED} Target := UINT_TO_REAL(Seed / 2048); END_IF;\n" + calls.format("MOD") +
           "Whole := TRUNC(Total * 16.0); Checksum := ROL(Checksum, 1) XOR DINT_TO_DWORD(Whole);\nEND_PROGRAM\n")
    return block._replace(pl7=block.pl7 + instances + pl7, iec=block.iec + IEC_PROGRAM + instances + iec)


def analog_workload() -> Workload:
    """The last section of the stored PL7 is written out for each line, with the line's number for each #."""
    work = stored("analog", 1.4, 1_000_000)
    pl7, _, section = work.pl7.partition("SECTION Regulate_#")
    floats = sorted(set(re.findall(r"(\w+)_#", section)) - {"Inlet", "Outlet", "Valve"})
    iec = work.iec
    for line in range(16):
        symbols = [f"{name}_# AT %MF{300 + 40 * line + 2 * rank};" for rank, name in enumerate(floats)]
        symbols += [f"Inlet_# AT %MF{200 + 4 * line}; Outlet_# AT %MF{202 + 4 * line}; Valve_# AT %MW{1000 + line};"]
        pl7 += f"VAR {' '.join(symbols)} END_VAR\nSECTION Regulate_#{section}".replace("#", str(line))
        iec += f"L{line}(Mean := Mean, Spread := Spread, Inlet := Filtered[{2 * line}], Outlet := Filtered[{2 * line + 1}]);\n"
    return work._replace(pl7=pl7, iec=iec + "END_PROGRAM\n")


def regulator_workload() -> Workload:
    """The stored PL7 ends with the code of one regulator, which is written out for each."""
    work = stored("regulators", 1.4, 1_000_000)
    pl7, _, each = work.pl7.partition("VAR Loop_#")
    for rank in range(32):
        pl7 += f"VAR Level_{rank} AT %MF{100 + 2 * rank}; Drive_{rank} AT %MF{200 + 2 * rank}; Valve_{rank} AT %MW{300 + rank};\n"
        pl7 += f"Loop_#{each}".replace("#", str(rank))
    return work._replace(pl7=pl7)


def all_workloads() -> list[Workload]:
    return [*rung_workloads(), stored("words", 1.25, 20_000), *grafcet_workloads(), loop_workload(), analog_workload(),
            regulator_workload(), stored("windows", 1.4, 1_000_000), stored("tables", 1.2, 1_000_000)]
