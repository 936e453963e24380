"""Hover, definition, references, completion and the outline, in each language and on broken text."""

import re

import pytest

from editing import definition, editor, hover, labels, references
from harness import ROOT
from language_client import text_in

PLANT = {
    "1-symbols.st": """VAR
  Level AT %MW10 := 800; (* in *litres* *)
  Start AT %I1.0;
  Alarm AT %MW5:X3;
  Status AT %MW5;
  Delay AT %TM1 (MODE := TOF, TB := 100ms, P := 25); (* run-on *)
  %C2 (P := 12);
  Filling AT %X1;
  Screws : Tally;
  Overflow AT %S18;
  Count, TOF, Q : WORD;
END_VAR
""",
    "2-blocks.st": """FUNCTION_BLOCK Tally
  VAR_INPUT Pulse : EBOOL; END_VAR
  VAR_IN_OUT Log : AR_W; END_VAR
  VAR_OUTPUT Full : BOOL; (* enough *) END_VAR
  VAR Count : WORD; END_VAR
  IF RE Pulse THEN Count := Count + Level; END_IF;
  Full := Count > 5;
END_FUNCTION_BLOCK
""",
    "3-main.st": """SECTION Main (CONDITION := Start)
  level := %mw010 + SUM(%MW20:4); (* Level *)
  IF %MW5:X3 OR Status:X3 THEN START Delay; START(Delay); END_IF;
  Screws(Pulse := Start, Log := %MW20:4, Full => Alarm);
  %M0 := Screws.Full AND Delay.Q AND %S6 AND %X1.T > %C2.V + %SW31;
  SR0; JUMP %L1;
%L1: %MB0:8 := 'Level';
END_SECTION
SUBROUTINE SR0 JUMP %L1; %L1: END_SUBROUTINE
SUBROUTINE SR0 (TASK := FAST) INC Count; END_SUBROUTINE
""",
    "4-list.il": """BLK Delay
LD Start
IN
OUT_BLK
LD Q
[ INC %MW10 ]
END_BLK
RUNG
|--[ Start ]--Pulse{ Screws(Log := %MW20:4) }Full--[ Level > 2 ]--(SR0)
|--[ Alarm ]--IN{ %TM1 }Q--( %M1 )
END_RUNG
""",
    "5-chart.gr7": """GRAFCET Cycle
  INITIAL_STEP 0: END_STEP
  TRANSITION FROM 0 TO (1, M2) := Start; END_TRANSITION
  STEP Filling: ACTION N1: INC Level; END_ACTION END_STEP
  TRANSITION FROM (Filling, M2) TO 0 := %X2.OUT; END_TRANSITION
  MACRO_STEP M2:
    STEP IN: END_STEP
    STEP 1: END_STEP
    TRANSITION FROM IN TO (1, OUT) := %X2.1; END_TRANSITION
    STEP OUT: END_STEP
  END_MACRO_STEP
END_GRAFCET
"""}
SYMBOLS, BLOCKS, MAIN, LIST, CHART = PLANT


def short(places):
    return " ".join(re.sub(r"-.*:", ":", place) for place in places)


def test_hover(shop):
    delay = "Delay AT %TM1 (MODE := TOF, TB := 100ms, P := 25)"
    preset = "TOF, an off-delay. Preset 25 × 100 ms = 2.5 s"
    with editor(shop, PLANT) as client:
        assert client.problems() == {}
        for name, place, expected in [
                (MAIN, "level", "Level AT %MW10 : WORD := 800\n\nin \\*litres\\*"),
                (MAIN, "%mw010^", "Level AT %MW10 : WORD := 800\n\nin \\*litres\\*"),
                (MAIN, "%M^W5:X3", "Alarm AT %MW5:X3 : BOOL"),
                (MAIN, "%MW20:^4", "%MW20:4 : AR_W[4]"),
                (MAIN, "START ^Delay", f"{delay}\n\nrun-on\n\nA timer\n\n{preset}"),
                (MAIN, "Delay.^Q", f"%TM1.Q : BOOL\n{delay}\n\nrun-on\n\nThe output\n\n{preset}"),
                (MAIN, "%C2", "%C2 (P := 12)\n\nA counter\n\nPreset 12"),
                (MAIN, "%S6", "%S6 : BOOL\n\nA clock: a square wave with a period of 1 s. Read-only"),
                (MAIN, "%SW31", "%SW31 : WORD\n\nMAST's longest cycle, in ms. Read-only"),
                (MAIN, "SUM", "SUM(table : AR_W) : WORD\nSUM(table : AR_D) : DWORD\n\nThe total of the elements"),
                (MAIN, "Screws.^Full", "Full : BOOL\n\nenough\n\nAn output of Tally"),
                (MAIN, "Screws(", "Screws : Tally\n  VAR_INPUT Pulse : EBOOL;\n  VAR_IN_OUT Log : AR_W;\n"
                                  "  VAR_OUTPUT Full : BOOL;"),
                (MAIN, "START Delay", None), (MAIN, "START(", None), (MAIN, "(* Le^vel", None), (MAIN, "'L^evel", None),
                (SYMBOLS, "MODE := ^TOF", None),
                (SYMBOLS, "Overflow", "Overflow AT %S18 : BOOL\n\nArithmetic overflow, or an invalid operand. "
                                      "The program clears it"),
                (LIST, "[ ^Start ]", "Start AT %I1.0 : EBOOL"),
                (CHART, "TO (^1", "Filling AT %X1 : BOOL\n\n1 while the step is active")]:
            assert hover(client, name, place) == expected, place
        assert text_in(PLANT[MAIN], client.ask("hover", MAIN, "lev^el")["range"]) == "level"


def test_definition(shop):
    with editor(shop, PLANT) as client:
        for name, place, expected in [
                (MAIN, "level", "1:2"), (MAIN, "%mw010", "1:2"), (MAIN, "Delay.^Q", "1:6"), (MAIN, "%C2", "1:7"),
                (MAIN, "Pulse", "2:2"), (MAIN, "Screws.^Full", "2:4"), (SYMBOLS, "Tally", "2:1"),
                (MAIN, "INC ^Count", "1:11"),
                (BLOCKS, "Count >", "2:5"), (MAIN, "SR0;", "3:9"), (LIST, "SR0", "3:9"), (MAIN, "; JUMP ^%L1", "3:7"),
                (MAIN, "SR0 JUMP ^%L1", "3:9"), (LIST, "Pulse", "2:2"), (LIST, "}^Full", "2:4"),
                (CHART, "TO ^0", "5:2"),
                (CHART, "(1, ^M2", "5:6"), (CHART, "%X2.OUT", "5:10"), (CHART, "(^1, OUT", "5:8"), (MAIN, "%M0", ""),
                (MAIN, "SUM", "")]:
            assert short(definition(client, name, place)) == expected, place


def test_references(shop):
    with editor(shop, PLANT) as client:
        for name, place, expected in [
                (MAIN, "level", "1:2 2:6 3:2 3:2 4:6 4:9 5:4"), (LIST, "%MW10", "1:2 2:6 3:2 3:2 4:6 4:9 5:4"),
                (SYMBOLS, "Start", "1:3 3:1 3:4 4:2 4:9 5:3"), (SYMBOLS, "Alarm", "1:4 3:3 3:3 3:4 4:10"),
                (SYMBOLS, "Delay", "1:6 3:3 3:3 3:5 4:1 4:10"), (MAIN, "Delay.^Q", "3:5 4:5 4:10"),
                (SYMBOLS, "Q : WORD", "1:11"),
                (SYMBOLS, "Filling", "1:8 3:5 5:3 5:4 5:5"), (BLOCKS, "Full", "2:4 2:7 3:4 3:5 4:9"),
                (SYMBOLS, "Count", "1:11 3:10"), (CHART, "%X2.1", "5:8 5:9 5:9")]:
            assert short(references(client, name, place)) == expected, place
        assert short(references(client, BLOCKS, "Pulse", declarations=False)) == "2:6 3:4 4:9"
        assert [text_in(PLANT[MAIN], one["range"]) for one in client.ask("documentHighlight", MAIN, "level")] == [
            "level", "%mw010"]


def test_completion(shop):
    with editor(shop, PLANT) as client:
        def after(typed, name=MAIN, line="  SR0;"):
            client.retype(name, line, f"  {typed}\n{line}")
            found = labels(client, name, f"  {typed}^\n{line}")
            client.retype(name, f"  {typed}\n{line}", line)
            return found

        assert after("%M0 := Delay.") == after("%M0 := %tm7.q") == ["P", "V", "Q"]
        assert after("IF Screws.Fu") == ["Pulse", "Full"]
        assert after("%MW0 := Filling.") == after("%MW0 := %X2.IN.") == ["T"]
        assert after("%MW0 := %DR0.")[-1] == "W15"
        assert after("Level.") == after("Nope.") == after("(* Le") == after("%MB0:4 := 'Le") == after(
            "%MF0 := 1.") == []
        assert after("Screws(Pulse := Start, ")[:3] == ["Pulse", "Log", "Full"]
        assert {"Level", "Start", "START", "Tally", "SR0", "SQRT", "END_IF", "AR_W", "LDN", "RUNG"} <= set(after("Le"))
        assert not {"Pulse", "ELSEIF", "SEL_BOOL", "%S0"} & set(after(""))
        assert {"Pulse", "Count", "Level"} <= set(after("Co", BLOCKS, "  Full :="))
        assert after("|--[ Delay.", LIST, "END_RUNG") == ["P", "V", "Q"]
        assert {"%S0", "%S18", "%SW50", "%MW10"} <= set(after("%")) and "%S2" not in after("%S")
        [item] = [item for item in client.ask("completion", MAIN, "%S^6")["items"] if item["label"] == "%S13"]
        assert text_in(PLANT[MAIN], item["textEdit"]["range"]) == "%S" and "first scan" in item["documentation"]


def test_completion_among_very_many_names(shop):
    text = "VAR " + "".join(f"Bit{number} : BOOL; " for number in range(3000)) + "END_VAR\nbit299"
    with editor(shop, {"a.st": text}) as client:
        assert client.ask("completion", "a.st", "bit299^")["isIncomplete"]
        assert labels(client, "a.st", "bit299^") == ["Bit299", *(f"Bit299{digit}" for digit in range(10))]


def test_outline(shop):
    def names(entries):
        return [(one["name"], names(one["children"])) if "children" in one else one["name"] for one in entries]

    with editor(shop, PLANT) as client:
        assert names(client.ask("documentSymbol", BLOCKS)) == [
            ("Tally",
             [("VAR_INPUT", ["Pulse"]), ("VAR_IN_OUT", ["Log"]), ("VAR_OUTPUT", ["Full"]), ("VAR", ["Count"])])]
        assert names(client.ask("documentSymbol", CHART)) == [
            ("Cycle", ["STEP 0", "0 → 1, M2", ("Filling", ["N1"]), "Filling, M2 → 0",
                       ("M2", ["IN", "STEP 1", "IN → 1, OUT", "OUT"])])]
        assert names(client.ask("documentSymbol", MAIN)) == ["Main", "SR0", "SR0"]
        assert text_in(PLANT[LIST], client.ask("documentSymbol", LIST)[0]["range"]) == PLANT[LIST].strip()
        section = client.ask("documentSymbol", MAIN)[0]
        assert re.fullmatch("SECTION Main.*END_SECTION", text_in(PLANT[MAIN], section["range"]), re.S)
        assert text_in(PLANT[MAIN], section["selectionRange"]) == "Main"


@pytest.mark.parametrize("name, old, new", [
    (MAIN, "level := %mw010 +", "level := := %mw010 +"), (MAIN, "END_SECTION", ""), (MAIN, "SECTION Main", "SECTION"),
    (MAIN, "END_IF;", "END_VAR"), (SYMBOLS, "END_VAR", ""), (SYMBOLS, "%I1.0;", "%I1.0 (;"),
    (LIST, "--(SR0)", "--(SR0"),
    (LIST, "[ INC %MW10 ]", "[ INC %MW10"), (CHART, "INITIAL_STEP 0:", "INITIAL_STEP :"), (BLOCKS, "THEN", ""),
    (CHART, "END_GRAFCET", "(*")])
def test_broken_text_has_the_same_answers(shop, name, old, new):
    with editor(shop, {**PLANT, name: PLANT[name].replace(old, new)}) as client:
        assert list(client.problems()) == [name]
        assert short(references(client, MAIN, "level")) == "1:2 2:6 3:2 3:2 4:6 4:9 5:4"
        assert short(definition(client, MAIN, "Screws.^Full")) == "2:4"
        assert "P := 25" in hover(client, LIST, "Delay") and labels(client, MAIN, "Delay.^") == ["P", "V", "Q"]
        assert client.ask("documentSymbol", name) or old == "SECTION Main"  # its outline is lost


def test_pc3000(shop):
    text = """DIALECT pc3000;
VAR heat AT %MW0 : DINT := 5; (* °C *) END_VAR
STEP warm: heat.Val := MAX_DINT(IN1 := heat, IN2 := 1); END_STEP
TRANSITION FROM warm TO warm := heat > 9; END_TRANSITION
"""
    with editor(shop, {"a.st": text}) as client:
        assert client.problems() == {}
        assert hover(client, "a.st", "heat.") == "heat AT %MW0 : DINT := 5\n\n°C"
        assert hover(client, "a.st", "MAX") == "MAX_DINT(IN1 : DINT, IN2 : DINT) : DINT\n\nThe larger"
        assert references(client, "a.st", "TO ^warm") == ["a.st:3", "a.st:4", "a.st:4"]
        assert labels(client, "a.st", "heat.^") == ["Val"]
        offered = set(labels(client, "a.st", ":= ^heat >"))
        assert {"warm", "SEL_BOOL", "DINT", "TRANSITION"} <= offered and not {"LD", "SET", "AR_W", "SUM"} & offered


def test_m221(shop):
    text = """DIALECT m221;
VAR Index AT %MW0; END_VAR
=*= 1
LD %S12
# 2
-*- 2
LD %X1
FOR0(%MW0, 0, <, 5, 1)
[ %MF2 := MEAN(%MF4:2) ]
ENDFOR0
LD %S49
"""
    with editor(shop, {"a.il": text}) as client:
        assert hover(client, "a.il", "%S12") == "%S12 : BOOL\n\n1 in RUN. Read-only"
        assert "short-circuited outputs, which pl7c does not provide" in hover(client, "a.il", "%S49")
        assert hover(client, "a.il", "MEAN") == "MEAN(table : AR_R) : REAL\n\nThe mean of the elements"
        assert definition(client, "a.il", "# ^2") == ["a.il:6"] and definition(client, "a.il", "%X1") == ["a.il:3"]
        assert references(client, "a.il", "Index") == ["a.il:2", "a.il:8"]


@pytest.mark.parametrize("dialect", ["pl7", "pc3000", "m221"])
def test_every_function_has_a_meaning(shop, dialect):
    with editor(shop, {"a.st": f"DIALECT {dialect};\n "}) as client:
        functions = [item for item in client.ask("completion", "a.st", "\n ^")["items"] if item["kind"] == 3]
        assert len(functions) > 50 and [item["label"] for item in functions if not item.get("documentation")] == []


def test_every_system_object_in_the_manual_has_a_meaning(shop):
    listed = re.findall(r"`(%SW?\d+)`", (ROOT / "docs/system-objects.md").read_text().partition("## Bits")[2])
    with editor(shop, {"a.st": "%S"}) as client:
        assert len(listed) > 100 and set(listed) <= set(labels(client, "a.st", "%S^"))


def test_a_comment_is_not_read_as_markdown(shop):
    shown = {"> 5 bar": r"\> 5 bar", "# of crates": r"\# of crates", "- 10 to 40": r"\- 10 to 40",
             "1. open": r"1\. open", "_old_ valve": r"\_old_ valve", "~5 s": r"\~5 s",
             "1.5 s after Stop_button, if > 0": "1.5 s after Stop_button, if > 0"}
    lines = "".join(f"V{rank} AT %M{rank}; (* {comment} *)\n" for rank, comment in enumerate(shown))
    with editor(shop, {"a.st": f"VAR\n{lines}END_VAR\n"}) as client:
        for rank, markdown in enumerate(shown.values()):
            assert client.ask("hover", "a.st", f"V{rank}")["contents"]["value"].endswith("\n\n" + markdown)
