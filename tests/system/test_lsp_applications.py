"""Which files the language server takes for one application."""

import re

import pytest

from editing import definition, editor, hover, references, renamed
from harness import PL7C, ROOT, run
from language_client import Refusal
from m221_projects import pou, project

SYMBOLS = "VAR Level AT %MW10; Pump AT %Q2.0; END_VAR\n"


def test_the_examples_have_no_errors(shop):
    sources = sorted(path for path in ROOT.glob("examples/*/*") if path.suffix in (".st", ".il", ".gr7"))
    sources.append(ROOT / "examples/mixer/mixer.ld")
    with editor(shop, {}) as client:
        for path in sources:
            client.open(str(path))
            assert client.problems() == {}
            client.close(str(path))


@pytest.mark.parametrize("folder", sorted(path.name for path in ROOT.glob("tests/programs/*/") if path.is_dir()))
def test_a_folder_of_programs_gets_what_each_would_alone(shop, folder):
    """Without their scenarios, which would make it easier."""
    files = {path.name: path.read_bytes() for path in ROOT.glob(f"tests/programs/{folder}/*.st")}
    flags = ["--dialect=pc3000"] if folder == "pc3000" else []
    with editor(shop, files, *flags) as client:
        alone = {name: re.findall(r"^\S+ (?:error|warning): (.*?)(?: \[-W.*\])?$",
                                  run(PL7C, "--check", *flags, shop.folder / name).stderr, re.M)
                 for name in files}
        assert {name: sorted(said) for name, said in client.problems().items()} == {name: sorted(said) for name,
                                                                                    said in alone.items() if said}


@pytest.mark.parametrize("files, together", [
    ({"a.st": "%MW10 := 1;", "b.il": "LD [%MW10 > 1]\nST %M0", "notes.txt": "%MW10 is the level",
      "b.st~": "%MW10 := 2;"}, "a.st b.il"),
    ({"a.st": "%MW10 := 1;", "a.scn": "", "b.st": "%MW10 := 2;", "b.scn": ""}, "a.st"),
    ({"a.st": "%MW10 := 1;", "b.st": "DIALECT m221; LD 1\n[%MW10 := 2]"}, "a.st"),
    ({"a.st": "%MW10 := 1;", "b.st": "%MW10 := 2;\nSECTION Lost"}, "a.st"),
    ({"a.st": "VAR %TM0 (P := 1); END_VAR %MW10 := 1;", "b.st": "VAR %TM0 (P := 2); END_VAR %MW10 := 2;"}, "a.st"),
    ({"a.st": "SECTION Main %MW10 := Level; END_SECTION",
      "old.st": "SECTION Main Level := 2; Pump := TRUE; END_SECTION",
      "s.st": SYMBOLS, "z.st": "INC Level;"}, "a.st s.st z.st"),
    ({"a.st": "%MW10 := Level;", "s.st": SYMBOLS, "s2.st": SYMBOLS}, "a.st s.st"),
    ({"a.st": "%MW10 := 1; SR0;", "b.st": "SUBROUTINE SR0 INC %MW10; END_SUBROUTINE", "c.st": SYMBOLS + "INC Level;",
      "d.st": SYMBOLS + "DEC Level;"}, "a.st b.st"),
    ({"a.st": "%MW10 := 1;", "a.SCY": "Level AT %MW10 : WORD;\n", "c.st": SYMBOLS + "INC Level;",
      "d.st": SYMBOLS + "DEC Level;"}, "a.SCY a.st")])
def test_which_files_go_together(shop, files, together):
    with editor(shop, files, opened=["a.st"]) as client:
        assert client.problems() == {}
        assert sorted({place.partition(":")[0] for place in references(client, "a.st", "%MW10")}) == together.split()


def test_a_duplicate_in_one_application_is_reported(shop):
    files = {"a.st": SYMBOLS, "b.st": "VAR Spare : WORD; END_VAR SECTION B INC Level; END_SECTION",
             "c.st": "VAR Other : WORD; END_VAR SECTION C Pump := Level > 1; END_SECTION"}
    with editor(shop, files) as client:
        client.retype("c.st", "Other", "Spare")
        assert client.problems() == {"c.st": ["Spare is already declared on line 1 of b.st"]}
        client.retype("c.st", "Spare", "Level")
        assert client.problems() == {"c.st": ["Level is already declared on line 1 of a.st"]}


def test_a_slip_does_not_borrow_from_another_program(shop):
    files = {"a.st": SYMBOLS + "Pump := Valve;", "b.st": SYMBOLS + "VAR Valve : BOOL; END_VAR Pump := Valve;"}
    with editor(shop, files) as client:
        assert client.problems() == {"a.st": ["Valve is not declared"]}


def test_an_application_holds_together_while_its_symbols_are_broken(shop):
    files = {"a.st": "INC Level;", "s.st": SYMBOLS, "x.st": "SECTION X END_SECTION", "y.st": "SECTION X END_SECTION"}
    with editor(shop, files) as client:
        assert client.problems() == {}
        client.retype("s.st", "VAR", "(* VAR")
        assert client.problems() == {"s.st": ["this comment is never closed with *)"]}


def test_an_export_goes_with_its_symbols_and_a_source(shop):
    export = ("[SOURCE_UNIT]\nSU_TYPE = PROG\nNAME = 'Main'\nLANGUAGE = ST\nBODY =\nADDRESS = MAST MAIN\nPROGRAM\n"
              "! Level := Level + 1;\nEND_PROGRAM\n[EOF]\n")
    with editor(shop, {"press.FEF": export, "list.SCY": "Level AT %MW10 : WORD (*water*);\n",
                       "more.st": "INC %MW10;"}) as client:
        assert client.problems() == {}
        assert hover(client, "press.FEF", "Level") == "Level AT %MW10 : WORD\n\nwater"
        assert references(client, "more.st", "%MW10") == ["list.SCY:1", "more.st:1", "press.FEF:8", "press.FEF:8"]
        assert renamed(client, "list.SCY", "Level", "Depth")["press.FEF"] == export.replace("Level", "Depth")


def test_an_m221_project_gets_its_diagnostics(shop):
    text = project(pou("LD %M0; ST Nope"))
    with editor(shop, {"a.smbp": text, "b.st": "INC %MW0;"}) as client:
        assert list(client.problems()) == ["a.smbp"] and client.ask("hover", "a.smbp", "%M0") is None
        [error] = client.published[client.uri("a.smbp")]["diagnostics"]
        assert "Nope" in text.splitlines()[error["range"]["start"]["line"]] and "rung" in error["message"]


def test_the_project_file_of_the_manual(shop):
    [arguments] = re.findall(r"^```args\n(.*?)^```$", (ROOT / "docs/editors.md").read_text(encoding="utf-8"),
                             re.M | re.S)
    export = (
        "[SOURCE_UNIT]\nSU_TYPE = PROG\nNAME = 'Doors'\nLANGUAGE = LD\n[SOURCE_UNIT]\nSU_TYPE = PROG\nNAME = 'Main'\n"
        "LANGUAGE = ST\nADDRESS = MAST MAIN\nPROGRAM\nINC Level;\nEND_PROGRAM\n[EOF]\n")
    files = {"pl7c.args": arguments, "symbols.scy": "Level AT %MW10 : WORD;\n", "old/line.fef": export,
             "press/a.st": "VAR Spare : WORD; END_VAR INC Level;", "other/x.st": "VAR x : DINT; END_VAR",
             "press/cycle.gr7": "GRAFCET G INITIAL_STEP 0: END_STEP "
                                "TRANSITION FROM 0 TO 0 := TRUE; END_TRANSITION END_GRAFCET"}
    with editor(shop, {f"[a]/{name}": text for name, text in files.items()},
                opened=["[a]/press/a.st", "[a]/other/x.st"]) as client:
        [warnings] = client.problems().values()
        assert len(warnings) == 1 and "Spare" in warnings[0]
        assert definition(client, "[a]/press/a.st", "Level") == ["[a]/symbols.scy:1"]
        assert sorted(renamed(client, "[a]/press/a.st", "Level", "Depth")) == ["[a]/old/line.fef", "[a]/press/a.st",
                                                                               "[a]/symbols.scy"]


def test_the_faults_of_a_project_file(shop):
    with editor(shop, {"pl7c.args": "--dialect=basic a.st\n--help\n'a b.st' ../gone.st\n", "a b.st": "INC %MW0;"},
                opened=["a b.st"]) as client:
        assert client.problems() == {
            "pl7c.args": ["this line is not understood: give it to pl7c --check to see why"] * 2
            + ["../gone.st names no file that can be read"]}
        shop.write("pl7c.args", "*.st")
        assert client.problems() == {}


def test_the_command_line_may_name_the_files(shop):
    with editor(shop, {"one/a.st": "INC Level;", "two/s.st": SYMBOLS}, "one/a.st", "two/s.st",
                opened=["one/a.st"]) as client:
        assert definition(client, "one/a.st", "Level") == ["two/s.st:1"]


def test_a_large_file_finds_new_ties_when_it_is_saved(shop):
    files = {"a.st": f"(*{' ' * 140_000}*) INC %MW0;", "s.st": SYMBOLS, "x.st": "SECTION X END_SECTION",
             "y.st": "SECTION X END_SECTION"}
    with editor(shop, files, opened=["a.st"]) as client:
        assert client.problems() == {}
        client.retype("a.st", "%MW0", "Level")
        client.notify("textDocument/didSave", {"textDocument": {"uri": client.uri("a.st")}})
        assert client.problems() == {}


def test_a_rename_reaches_the_closed_programs_that_share_the_declaration(shop):
    files = {"symbols.st": "VAR Level AT %MW0; END_VAR\n", "fill.st": "INC Level;\n", "drain.st": "DEC Level;\n",
             "apart.st": "VAR Level AT %MW9; END_VAR INC Level;\n",
             **{f"{name}.scn": "run 1s\n" for name in ("fill", "drain", "apart")}}
    with editor(shop, files, opened=["fill.st"]) as client:
        assert renamed(client, "fill.st", "Level", "Depth") == {
            name: files[name].replace("Level", "Depth") for name in ("symbols.st", "fill.st", "drain.st")}
        assert references(client, "fill.st", "Level") == ["fill.st:1", "symbols.st:1"]
        shop.write("drain.st", "DEC Level;\nSECTION\nEND_VAR VAR_INPUT (* never closed\n")
        with pytest.raises(Refusal, match="from drain.st:"):
            client.ask("rename", "fill.st", "Level", newName="Depth")
        assert client.problems() == {}
