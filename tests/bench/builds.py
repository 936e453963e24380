"""Build time, how it grows with the program, and the footprint of a small executable."""

import shutil
import statistics
from pathlib import Path
from typing import Callable

from measure import medians, peak_megabytes, run, table
from mixed import EDITS, edited, mixed_application
from scans import plain_c_command
from workloads import grafcet_as_pl7, make_rungs, rung_workloads, rungs_as_pl7

TEN_LINES = "".join(f"%Q2.{line} := (%I1.{line} OR %Q2.{line}) AND NOT %I1.15;\n" for line in range(8)) + (
    "IF %Q2.0 THEN START %TM0; ELSE DOWN %TM0; END_IF;\n%MW0 := %MW0 + %TM0.V;\n")


def many_sections(count: int) -> str:
    return "".join(f"SECTION S{n} IF %M{n} THEN %MW{n} := %MW{n} + {n}; END_IF; END_SECTION\n" for n in range(count))


def many_symbols(count: int) -> str:
    symbols = "".join(f"Bit{n} AT %M{n}; Word{n} : WORD := {n};\n" for n in range(count))
    return f"VAR {symbols} END_VAR\n" + "".join(f"Bit{n} := Word{n} > 5;\n" for n in range(count))


def many_labels(count: int, target: Callable[[int], int]) -> str:
    return "".join(f"! %L{n}: %MW{n % 50} := %MW{(n + 7) % 50} + {n % 9};\n"
                   f"IF %MW{60 + n % 40} > {n} THEN DEC %MW{60 + n % 40}; JUMP %L{target(n)}; END_IF;\n"
                   for n in range(count))


def labels_in_arms(count: int) -> str:
    lines = many_labels(count, lambda n: (n * 7919 + 13) % count).replace("! ", "").splitlines(keepends=True)
    return "".join(f"IF NOT %M0 THEN\n{''.join(lines[n:n + 20])}END_IF;\n" for n in range(0, len(lines), 20))


SHAPES: dict[str, tuple[Callable[[int], str], int]] = {
    "rungs in one section": (lambda count: rungs_as_pl7(make_rungs(count)), 2000),
    "sections": (many_sections, 1000),
    "pairs of symbols": (many_symbols, 2000),
    "steps": (grafcet_as_pl7, 500),
    "labels, overlapping jumps": (lambda count: many_labels(count, lambda n: max(0, n - 3)), 300),
    "labels, nested jumps": (lambda count: many_labels(count, lambda n: min(n, count - 1 - n)), 300),
    "labels, scattered jumps": (lambda count: many_labels(count, lambda n: (n * 7919 + 13) % count), 300),
    "labels in the arms of IFs": (labels_in_arms, 300),
}


def measure_rebuilds(pl7c: Path, folder: Path) -> None:
    text, source, cache = mixed_application(), folder / "mixed.st", folder / "cache"

    def build(version: str, output: str, size: str = "1G") -> float:
        source.write_text(version)
        return run(["env", f"XDG_CACHE_HOME={cache}", f"PL7C_CACHE_SIZE={size}", pl7c, source, "-o", folder / output]).seconds

    rounds = []
    for _ in range(3):
        shutil.rmtree(cache, ignore_errors=True)
        rounds.append([build(text, "mixed"), build(text, "mixed"), *(build(edited(text, edit), "mixed") for edit in EDITS)])
    build(source.read_text(), "clean", size="0")
    if (folder / "clean").read_bytes() != (folder / "mixed").read_bytes():
        raise SystemExit("a rebuild differs from a clean build")
    times = [statistics.median(column) for column in zip(*rounds)]
    table([f"A mixed application of {text.count(chr(10)):,} lines", "Time", "Of the first"],
          [[name, f"{time:.2f} s", f"{time / times[0]:.0%}"]
           for name, time in zip(["first build", "change nothing", *EDITS], times)])


def measure_builds(pl7c: Path, folder: Path) -> None:
    def compile_command(name: str, text: str) -> list[str | Path]:
        (folder / f"{name}.st").write_text(text)
        return ["env", "PL7C_CACHE_SIZE=0", pl7c, folder / f"{name}.st", "-o", folder / name]

    as_st, as_il, as_ladder = rung_workloads()
    check = [*compile_command("long", rungs_as_pl7(make_rungs(100_000))), "--check"]
    st, il, ladder, plain, small, checked = medians([
        compile_command("st", as_st.pl7), compile_command("il", as_il.pl7), compile_command("ladder", as_ladder.pl7),
        plain_c_command(as_st, folder), compile_command("small", TEN_LINES), check], rounds=5)
    run(["strip", folder / "small"])
    table(["What", "Measured", "Goal"], [
        ["2,000 rungs as ST", f"{st:.2f} s", f"half of gcc's {plain:.2f} s"],
        ["2,000 rungs as IL", f"{il:.2f} s", "the same"],
        ["2,000 rungs as ladder", f"{ladder:.2f} s", f"1.2 times ST's, {1.2 * st:.2f} s"],
        ["Ten lines", f"{small:.2f} s", "0.2 s"],
        ["`--check` of 100,000 rungs", f"{checked:.2f} s, {peak_megabytes(check):.0f} MB", "0.5 s, 100 MB"],
        ["Ten lines, stripped", f"{(folder / 'small').stat().st_size / 1000:.0f} kB", "100 kB"],
        ["Ten lines, resident", f"{peak_megabytes([folder / 'small', '--scans', '20']):.1f} MB", "3 MB"]])
    rows = []
    for shape, (make, count) in SHAPES.items():
        commands = [compile_command("once", make(count)), compile_command("tenfold", make(10 * count))]
        (short, long), (light, heavy) = medians(commands, rounds=3), map(peak_megabytes, commands)
        rows.append([f"{count:,} {shape}", f"{short:.2f} s", f"{long / short:.1f}", f"{light:.0f} MB", f"{heavy / light:.1f}"])
    table(["Shape", "Time", "Tenfold: times that", "Memory", "Tenfold: times that"], rows)
