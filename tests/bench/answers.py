"""How soon the language server answers on 25,000 lines, and whether it grows over a day's edits."""

import random
import re
import statistics
import sys
import time
from pathlib import Path
from typing import Callable

from measure import table
from workloads import make_rungs, rungs_as_pl7

sys.path.append(str(Path(__file__).resolve().parent.parent))
from language_client import Client, Json, position_of  # noqa: E402

LINES = 25_000
ROUNDS = 9
A_DAY = 30_000  # a key every second for eight hours, and a little more


def with_symbols(language: str, lines: int) -> tuple[str, str]:
    """Declarations and code, in which each of the first 2,000 bits has a symbol of the address's width."""
    symbols = min(2000, lines // 5)
    sample = rungs_as_pl7(make_rungs(lines), language).count("\n")
    code = rungs_as_pl7(make_rungs((lines - symbols) * lines // sample + lines // 100), language)
    code = re.sub(r"%M(\d+)", lambda bit: f"B_{bit[1]}" if int(bit[1]) < symbols else bit[0], code)
    return "VAR\n" + "".join(f"  B_{n} AT %M{n}; (* bit {n} *)\n" for n in range(symbols)) + "END_VAR\n", code


def start(pl7c: Path, folder: Path, files: dict[str, str]) -> Client:
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text)
    client = Client([pl7c, "--lsp"], folder)
    client.initialize()
    client.open("main.st")
    assert client.problems() == {}
    return client


def type_at(client: Client, position: Json, removed: int, text: str) -> None:
    end = {**position, "character": position["character"] + removed}
    client.change("main.st", {"range": {"start": position, "end": end}, "text": text})


def processor_seconds(client: Client) -> float:
    return int(Path(f"/proc/{client.process.pid}/schedstat").read_text().split()[0]) / 1e9


def time_answers(client: Client) -> list[str]:
    """Each is timed from an edit, and so includes its check. Rename and formatting are timed from its diagnostics."""
    text = client.texts["main.st"]
    name = position_of(text, text.rindex("B_"))
    line = {**name, "character": 0}

    def ask(method: str, **more: Json) -> Callable[[], Json]:
        return lambda: client.ask(method, "main.st", position={**name, "character": name["character"] + 2}, **more)

    def after_a_key(key: str, answer: Callable[[], Json], waits: bool = False) -> tuple[float, float]:
        began, used = time.perf_counter(), processor_seconds(client)
        type_at(client, line, 0, key)
        if waits:
            client.receive()
            began, used = time.perf_counter(), processor_seconds(client)
        assert answer()
        seconds = time.perf_counter() - began, processor_seconds(client) - used
        type_at(client, line, 1, "")
        ask("hover")()
        return seconds

    cases = [(" ", client.receive), (" ", ask("hover")), ("?", ask("hover")), ("?", ask("completion")),
             (" ", ask("references", context={"includeDeclaration": True})), (" ", ask("documentSymbol")),
             (" ", ask("rename", newName="Renamed"), True), ("\t", ask("formatting"), True)]
    times = [map(statistics.median, zip(*(after_a_key(*case) for _ in range(ROUNDS)))) for case in cases]
    return [f"{1000 * waited:.0f} ({1000 * used:.0f})" for waited, used in times]


def memory_over_a_day(client: Client) -> list[float]:
    """Types a statement at a random line and takes it out again, with a request after each key."""
    dice, typed = random.Random(1), "IF B_7 THEN %MW0 := %TM0.V; END_IF; (* é *)"
    lines, sizes = client.texts["main.st"].count("\n"), []
    for key in range(A_DAY):
        column = key % (len(typed) + 1)
        if column == 0:
            line = {"line": dice.randrange(lines), "character": 0}
        if column < len(typed):
            type_at(client, {**line, "character": column}, 0, typed[column])
        else:
            type_at(client, line, len(typed), "")
        method = dice.choice(["hover", "hover", "completion", "references", "documentSymbol", "definition"])
        client.ask(method, "main.st", position={**line, "character": column})
        if key + 1 in (A_DAY // 100, A_DAY // 10, A_DAY):
            sizes.append(client.resident_megabytes())
    return sizes


def measure_answers(pl7c: Path, folder: Path) -> None:
    rows = []
    for language in "st", "il", "ladder":
        symbols, code = with_symbols(language, LINES)
        for shape, files in ("one file", {"main.st": symbols + code}), ("two",
                                                                        {"main.st": code, "symbols.st": symbols}):
            client = start(pl7c, folder / f"{language} in {shape}", files)
            rows.append([f"{language}, {shape}", *time_answers(client)])
            client.end()
    table(["25,000 lines: ms waited (and of CPU), within 200", "Diagnostics", "Hover", "Hover, broken text",
           "Completion, broken text",
           "References", "Outline", "Rename", "Formatting"], rows)
    symbols, code = with_symbols("st", 500)
    client = start(pl7c, folder / "day", {"main.st": code, "symbols.st": symbols})
    table([f"Resident after {A_DAY // part:,} edits" for part in (100, 10, 1)],
          [[f"{size:.1f} MB" for size in memory_over_a_day(client)]])
    client.end()
