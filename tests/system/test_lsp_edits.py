"""Rename and formatting: what they write must be the same program."""

import re

import pytest

from editing import editor, renamed
from harness import PL7C, ROOT, succeed
from language_client import Refusal, edited, text_in
from test_lsp_answers import BLOCKS, CHART, LIST, MAIN, PLANT, SYMBOLS

RUNGS = """VAR Go AT %I1.0; Pump AT %Q2.0; Twin : Pair; END_VAR
FUNCTION_BLOCK Pair
  VAR_INPUT A, B : BOOL; END_VAR VAR_OUTPUT X, Y : BOOL; END_VAR
  X := A; Y := B;
END_FUNCTION_BLOCK
RUNG
|--[ Go ]----+--[/ %I1.1 ]--+--( Pump )  (* Go on *)
|--[ Pump ]--+              +--[ go ]--A{ Twin }X--( %M0 )
|--[P Go ]-----------------------------B{      }Y--( %M1 )
END_RUNG
"""


def meaning(shop, files):
    """The checked program, which has neither columns nor, for an object with an address, its symbol."""
    paths = [shop.write(f"checked/{name}", text) for name, text in files.items()]
    return succeed(PL7C, "--dump=checked", *paths).stdout


@pytest.mark.parametrize("old, place",
                         [("Go", "[P ^Go"), ("Pump", "Pump"), ("Twin", "{ ^Twin"), ("A", "A{"), ("Y", "}^Y")])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_rename_keeps_the_drawing_wired(shop, old, place, end):
    with editor(shop, {"a.ld": RUNGS.replace("\n", end)}) as client:
        for new in "Z", "Zé", "A_name_much_longer_than_the_wires":
            files = renamed(client, "a.ld", place, new)
            assert meaning(shop, files) == re.sub(rf"\b{old}\b", new, meaning(shop, {"a.ld": RUNGS}))
            assert "(* Go on *)" in files["a.ld"] and files["a.ld"].count(end) == RUNGS.count("\n")


def test_a_rename_changes_each_mention_and_nothing_else(shop):
    with editor(shop, PLANT, opened=[MAIN, SYMBOLS, BLOCKS]) as client:
        assert renamed(client, MAIN, "level", "Depth") == {
            **{name: PLANT[name].replace("Level", "Depth") for name in PLANT},
            MAIN: PLANT[MAIN].replace("level", "Depth")}
        assert renamed(client, SYMBOLS, "Start", "Begin")[MAIN] == PLANT[MAIN].replace("Start", "Begin")
        assert renamed(client, BLOCKS, "Count", "Total") == {BLOCKS: PLANT[BLOCKS].replace("Count", "Total")}
        assert renamed(client, SYMBOLS, "TOF, Q", "Other") == {SYMBOLS: PLANT[SYMBOLS].replace("TOF, Q", "Other, Q")}
        assert list(renamed(client, SYMBOLS, "Q : WORD", "Other")) == [SYMBOLS]
        assert renamed(client, SYMBOLS, "Filling", "Full")[CHART] == PLANT[CHART].replace("Filling", "Full")
        assert list(renamed(client, MAIN, "Full", "Done")) == [BLOCKS, MAIN, LIST]
        assert list(renamed(client, SYMBOLS, "Tally", "TALLY")) == [SYMBOLS, BLOCKS]
        assert renamed(client, MAIN, "Main", "Level") == {MAIN: PLANT[MAIN].replace("Main", "Level")}
        changes = client.ask("rename", MAIN, "level", newName="Depth")["documentChanges"]
        assert [change["textDocument"]["version"] for change in changes] == [1, 1, 1, None, None]
        assert text_in(PLANT[MAIN], client.ask("prepareRename", MAIN, "le^vel")["range"]) == "level"
        assert client.ask("prepareRename", MAIN, "THEN") is None


def test_what_a_rename_refuses(shop):
    with editor(shop, PLANT) as client:
        for name, place, new, reason in [
                *((MAIN, "level", new, "is not a name")
                  for new in ("", "2nd", "a b", " a", "a;", "%MW3", "a\0", "x" * 129)),
                (MAIN, "level", "End_If", "reserved"), (MAIN, "level", "START", "already declared"),
                (MAIN, "level", "Tally", "already declared"), (BLOCKS, "Pulse", "Log", "already declared"),
                (MAIN, "Main", "Cycle", "already declared"), (MAIN, "level", "Pulse", "cannot be the new name"),
                (BLOCKS, "Count", "Level", "another meaning"), (SYMBOLS, "Filling", "M2", "cannot be the new name"),
                (SYMBOLS, "Tally", "WORD", "cannot be the new name"), (MAIN, "%mw010", "Depth", "is an address"),
                (MAIN, "SUM", "Total", "built in"), (MAIN, "SR0", "Other", "is a number"),
                (MAIN, "THEN", "Other", "no declared name")]:
            with pytest.raises(Refusal, match=reason):
                pytest.fail(f'{place} to {new}: {client.ask("rename", name, place, newName=new)}')
        with pytest.raises(Refusal, match="is an address"):
            client.ask("prepareRename", MAIN, "%mw010")


def test_a_rename_reaches_broken_code_lists_and_devices(shop):
    files = {"a.st": "CONFIGURATION DEVICE Rack (ADDRESS := 'rack:502'); REMOTE Low (DEVICE := Rack, COILS := 0);\n"
                     "END_CONFIGURATION VAR Low AT %I1.0; END_VAR\n%M0 := Low AND;\n",
             "a.scy": "VAR_GLOBAL\nLow AT %I1.0 : EBOOL;\nEND_VAR\n", "b.txt": '%I1.0\tLow\tEBOOL\t"float"\n'}
    with editor(shop, files, opened=["a.st"]) as client:
        assert renamed(client, "a.st", "Low", "Empty") == {name: text.replace("Low", "Empty") for name,
                                                           text in files.items()}
        assert renamed(client, "a.st", "Rack", "Box") == {"a.st": files["a.st"].replace("Rack", "Box")}


def test_formatting_gives_what_the_command_does(shop):
    untidy = {name: re.sub(r"\n +", "\n\n\n ", text).replace(" := ", ":=").rstrip() for name, text in PLANT.items()}
    with editor(shop, {**untidy, LIST: PLANT[LIST], "pc/a.st": "x:=2.0**3;",
                       "pc/b.st": "DIALECT pc3000; VAR x : REAL; END_VAR"}) as client:
        for name in *PLANT, "pc/a.st":
            tidy = succeed(PL7C, "--format", "--dialect=" + ("pl7" if name in PLANT else "pc3000"),
                           shop.folder / name).stdout
            assert edited(client.texts[name], client.ask("formatting", name)) == tidy != client.texts[name]
            client.replace(name, 0, len(client.texts[name]), tidy)
            assert client.ask("formatting", name) == []
        client.retype(MAIN, "JUMP %L1", "JUMP    %L1")
        [edit] = client.ask("formatting", MAIN)
        assert edit["range"]["end"]["line"] - edit["range"]["start"]["line"] == 1
        client.retype(MAIN, "END_IF", "")
        assert client.ask("formatting", MAIN) is None
        client.open("export/a.fef", (ROOT / "tests/fuzz/seeds/mixer.fef").read_text(encoding="latin-1"))
        assert client.ask("formatting", "export/a.fef") is None


@pytest.mark.parametrize("old, new, reason", [("( %M0 )", "( %M0", "correct the rung at a.ld:7"),
                                              ("END_FUNCTION_BLOCK", "", "correct the errors")])
def test_a_rename_does_not_shift_a_drawing_that_it_cannot_read(shop, old, new, reason):
    with editor(shop, {"a.ld": RUNGS.replace(old, new)}) as client, pytest.raises(Refusal, match=reason):
        client.ask("rename", "a.ld", "Go", newName="Longer")


@pytest.mark.parametrize("flags", ["", "-Werror"])
def test_formatting_says_when_it_has_lined_up_a_rung(shop, flags):
    straight = "RUNG\n|--[ %M100 ]--+--------------------------( %M2 )\n|--[ %M1 ]----+\nEND_RUNG\n"
    files = {"a.st": "VAR Go AT %I1.0; END_VAR\n", "b.ld": straight.replace("[ %M1 ]----", "[ %M1 ]--"),
             "pl7c.args": f"{flags} a.st b.ld\n"}
    with editor(shop, files, opened=["b.ld"]) as client:
        edits = client.ask("formatting", "b.ld")
        [told] = [call["params"] for call in client.calls if call["method"] == "window/showMessage"]
        assert "b.ld:3: this + is taken to meet the + of line 2" in told["message"]
        if flags:
            assert (told["type"], edits) == (1, None)
        else:
            assert (told["type"], edited(files["b.ld"], edits)) == (2, straight)
        client.calls.clear()
        client.replace("b.ld", 0, len(files["b.ld"]), straight.replace("%M2", "%m2"))
        assert edited(client.texts["b.ld"], client.ask("formatting", "b.ld")) == straight and not client.calls
