"""The language server on the project's own programs: with random slips, and with their names changed."""

import random
import re

import pytest

from editing import editor
from harness import PL7C, ROOT, run
from language_client import Refusal, edited, position_of
from models.trial import seeds

PROGRAMS = sorted([*ROOT.glob("tests/programs/*/*.st"), *ROOT.glob("tests/fuzz/seeds/*.st"),
                   *(path for path in ROOT.glob("examples/*/*") if path.suffix in (".st", ".il", ".gr7")
                     and path.parent.name != "bottling"), ROOT / "examples/mixer/mixer.ld"])
LISTS = [ROOT / "tests/fuzz/seeds" / name for name in ("mixer.fef", "mixer.scy", "mixer.tsv")]
METHODS = ("hover", "definition", "references", "documentHighlight", "completion", "prepareRename", "rename",
           "documentSymbol", "formatting")


def text_of(path):
    text = path.read_text(encoding="utf-8", errors="replace")
    named = re.search(r"pc3000|(?<=--dialect=)\w+", f"{path.relative_to(ROOT)} {text[:30]}")
    return f"DIALECT {named[0]};\n{text}" if named and "DIALECT" not in text else text


def places(span):
    return [(span[end]["line"], span[end]["character"]) for end in ("start", "end")]


def check_outline(entries):
    """VS Code refuses the whole outline for one entry that breaks these rules."""
    for entry in entries:
        (start, end), (title_start, title_end) = places(entry["range"]), places(entry["selectionRange"])
        assert entry["name"].strip() and start <= title_start <= title_end <= end
        check_outline(entry.get("children", []))


@pytest.mark.parametrize("seed", seeds(2))
def test_it_answers_after_any_slip(shop, seed):
    dice = random.Random(seed)
    with editor(shop, {}) as client:
        for path in [*dice.sample(PROGRAMS, 8), dice.choice(LISTS)]:
            client.open("a.st", text_of(path))
            for _ in range(8):
                text = client.texts["a.st"]
                start, piece = dice.randrange(len(text)), dice.choice(re.findall(r"\w+ ?|\(\*|\S", text))
                client.replace("a.st", start, start + dice.choice([0, 1, 5, 40]), dice.choice(["", piece]))
                for method in METHODS:
                    near = max(0, start + dice.randrange(-30, 10))
                    try:
                        answer = client.ask(method, "a.st", position=position_of(client.texts["a.st"], near),
                                            newName="Zz")
                    except Refusal as refusal:
                        assert refusal.code == -32803 and "ename" in method
                    if method == "documentSymbol":
                        check_outline(answer or [])


def declared(entries):
    for entry in entries:
        if entry["kind"] in (5, 13) and not entry["name"].startswith("%"):
            yield entry
        if entry.get("detail") != "FUNCTION":
            yield from declared(entry.get("children", []))


@pytest.mark.parametrize("seed", seeds(2))
def test_any_declared_name_can_be_changed(shop, seed):
    """A mention that the server missed would be left undeclared."""
    dice = random.Random(seed)
    with editor(shop, {}) as client:
        for path in dice.sample(PROGRAMS, 10):
            client.open("a.st", text_of(path))
            count = len(list(declared(client.ask("documentSymbol", "a.st"))))
            for rank in dice.sample(range(count), min(count, 12)):
                entry = list(declared(client.ask("documentSymbol", "a.st")))[rank]
                [change] = client.ask("rename", "a.st", position=entry["selectionRange"]["start"],
                                      newName=f"Fresh_é{rank}")["documentChanges"]
                client.open("a.st", edited(client.texts["a.st"], change["edits"]))
            done = run(PL7C, "--check", "-w", shop.write("after/a.st", client.texts["a.st"]))
            assert (done.returncode, done.stderr) == (0, ""), path
