"""The manual's operand tables: every kind of object, in every place that takes its type, in ST and in IL."""

import pytest

# Whatever its kind, a word operand holds 3, a double word 100000, a float 2.5 and a bit 1.
PRELUDE = """
VAR
  %MW0 := 2; %MW1 := -1; %MW10:4 := [3, 1, 3, 2]; %MD20:3 := [100000, 7, 100000]; %MF30:3 := [2.5, 1.0, 2.5];
  %KW10:4 := [3, 1, 3, 2]; %KD20:3 := [100000, 7, 100000]; %KF30:3 := [2.5, 1.0, 2.5];
  %MB80:8 := 'abcdef'; %KB80:8 := 'abcdef'; %MW50:4 := [16#4300, 16#1732, 16#1124, 16#1995];
  Three AT %MW12; Far AT %MD24; Level AT %MF34; Ready AT %M2; Words AT %MW10; Text AT %MB80;
  %TM0 (TB := 10ms, P := 3); %T0 (P := 3); %MN0 (P := 3); %C0 (P := 3); %DR0 (STEPS := [0, 3]);
  Loose_word : WORD := 3; Loose_double : DWORD := 100000; Loose_real : REAL := 2.5; Loose_bit : BOOL := TRUE;
  Box : Holder;
END_VAR
FUNCTION_BLOCK Holder
  VAR_PUBLIC W : WORD := 3; D : DWORD := 100000; R : REAL := 2.5; X : BOOL := TRUE; END_VAR
END_FUNCTION_BLOCK
GRAFCET Chart
  INITIAL_STEP 0: END_STEP INITIAL_STEP 1: END_STEP INITIAL_STEP 2: END_STEP STEP 3: END_STEP
  TRANSITION FROM 1 TO 3 := %X1.T >= 1; END_TRANSITION
  TRANSITION FROM 3 TO M0 := %X3.T >= 2; END_TRANSITION
  MACRO_STEP M0:
    STEP IN: END_STEP STEP OUT: END_STEP
    TRANSITION FROM IN TO OUT := FALSE; END_TRANSITION
  END_MACRO_STEP
END_GRAFCET
SECTION Preparing
  START %TM0; PRESET %C0; %R0.I := 3; %SW112 := 3; %QW4.0 := 3; %QW4.1.2 := 3; %NW{1}2 := 3; %MW2.0.3 := 3;
  %QD5.0 := 100000; %MD2.1.4 := 100000; %SD18 := 100000; %QF6.0 := 2.5;
  %M0:4 := 2#0101; %Q2.0:4 := 2#0101;
  (* A scenario can only set inputs that the program names. *)
  %M97 := %IW3.0 + %IW3.1.2 > %ID7.0 AND %IF8.0 > 0.0 AND %I1.0;
END_SECTION
"""
WIRES = ["set %IW3.0 = 3", "set %IW3.1.2 = 3", "set %ID7.0 = 100000", "set %IF8.0 = 2.5", "set %I1.0:4 = 1 0 1 0",
         "run 350ms"]

SOURCES = {
    "word": ["3", "16#3", "%MW10", "%MW10[%MW0]", "%MW13[%MW1]", "%MW10[2]", "%MW10[%KW13]", "%MW10[%MW0 + 0]", "%KW10",
             "%KW10[%MW0]", "%SW112", "%IW3.0", "%IW3.1.2", "%QW4.0", "%QW4.1.2", "%NW{1}2", "%MW2.0.3", "%TM0.P",
             "%TM0.V", "%T0.V", "%MN0.P", "%C0.V", "%R0.I", "%DR0.W1", "%X0.T", "%X0.T[%MW0]", "(%MW0 + 1)",
             "ABS(%MW10)", "Three", "Words[%MW0]", "Loose_word", "Box.W"],
    "double": ["100000", "16#186A0", "%MD20", "%MD20[%MW0]", "%KD20", "%KD20[%MW0]", "%SD18", "%ID7.0", "%QD5.0",
               "%MD2.1.4", "(%MD22 + 99993)", "Far", "Loose_double", "Box.D"],
    "float": ["2.5", "0.25e1", "%MF30", "%MF30[%MW0]", "%KF30", "%KF30[%MW0]", "%IF8.0", "%QF6.0", "(%MF32 + 1.5)",
              "Level", "Loose_real", "Box.R"],
    "bit": ["TRUE", "1", "%I1.0", "%IX1.2", "%Q2.0", "%M0", "%M0[%MW0]", "%I1.0[%MW0]", "%Q2.0[%MW0]", "%S30", "%TM0.Q",
            "%C0.D", "%R0.E", "%MW10:X1", "%MW10[%MW0]:X0", "%KW10:X0", "%IW3.0:X1", "%QW4.0:X1", "%SW112:X0",
            "%NW{1}2:X0", "%TM0.P:X0", "%X0.T:X0", "%X0", "%X0[%MW0]", "%XM0", "%X0.IN", "Ready", "Three:X1",
            "Loose_bit", "Loose_word:X0", "Box.X"],
    "words": ["%MW10:4", "%MW8[%MW0]:4", "%KW10:4", "%KW8[%MW0]:4", "%X0.T:4", "Words:4"],
    "doubles": ["%MD20:3", "%MD16[%MW0]:3", "%KD20:3", "%KD16[%MW0]:3"],
    "floats": ["%MF30:3", "%MF26[%MW0]:3", "%KF30:3", "%KF26[%MW0]:3"],
    "bits": ["%M0:4", "%M1[%MW1]:4", "%I1.0:4", "%Q2.0:4", "%X0:4"],
    "string": ["'abcdef'", "%MB80:8", "%MB80:6", "%MB78[%MW0]:8", "%KB80:8", "Text:8"],
}

# `$` is the operand. `@W`, `@D`, `@F`, `@B` and `@` are a fresh result, which must come to the value given.
USES = {
    "word": [
        ("@W := $", "3"), ("@D := $", "3"), ("@W := $ * -$", "-9"), ("@W := 10 REM $ + SQRT($)", "2"),
        ("@W := NOT $ AND 16#FF", "252"), ("@ := $ >= 3", "1"), ("@W := SHL($, 2)", "12"), ("@W := ROR($, 1)", "16#8001"),
        ("@W := ROLW($, $)", "24"), ("@:3 := $", "1 1 0"), ("@W:2 := $", "3 3"), ("@W:2 := %MW10:2 * $", "9 3"),
        ("@W:2 := $ XOR %KW10:2", "0 2"), ("@W := %MW10[$]", "2"), ("@F := INT_TO_REAL($)", "3.0"),
        ("@W := GRAY_TO_INT($)", "2"), ("@D := INT_TO_DBCD($)", "3"), ("@W := OCCUR_ARW(%MW10:4, $)", "2"),
        ("@W := EQUAL(%MW10:4, %MW11:4, $)", "3"), ("@B:7 := INT_TO_STRING($)", "'+00003'"),
        ("@B:8 := MID(%MB80:8, $, $)", "'cde'"), ("WSHL_RBIT($, $, @W, %MW99)", "24"),
        ("@W:1 := BIT_W(%M0:4, 0, $, 0)", "5")],
    "double": [
        ("@D := $", "100000"), ("@W := $ / 10", "10000"), ("@D := SQRT($) - $", "-99684"), ("@ := $ > %MW10", "1"),
        ("@D := SHR($, 4)", "6250"), ("@D := ROLD($, 1)", "200000"), ("@D:2 := %MD20:2 + $", "200000 100007"),
        ("@D:2 := $", "100000 100000"), ("@F := DINT_TO_REAL($)", "100000.0"), ("@D := DINT_TO_DBCD($)", "16#100000"),
        ("@W := HW($)", "1"), ("@W := FIND_LTD(%MD20:3, $)", "1"), ("@B:13 := DINT_TO_STRING($)", "'+00000100000'"),
        ("@D := TRANS_TIME($)", "16#24640"), ("@W:4 := ADD_DT(%MW50:4, $)", "16#2300 16#2019 16#1124 16#1995"),
        ("DSHRZ_C($, 4, @D, %MD98)", "6250"), ("@:6 := $", "0 0 0 0 0 1")],
    "float": [
        ("@F := $", "2.5"), ("@F := $ * -$", "-6.25"), ("@ := $ > 2.4", "1"), ("@F := SQRT($ * ABS($))", "2.5"),
        ("@D := TRUNC($)", "2"), ("@W := REAL_TO_INT($)", "2"), ("@F := EXPT(4.0, $)", "32.0"), ("@F:2 := $", "2.5 2.5"),
        ("@F:2 := %MF30:2 * $", "6.25 2.5"), ("@W := OCCUR_ARR(%KF30:3, $)", "2"),
        ("@B:14 := REAL_TO_STRING($)", "'+2.500000e+00'")],
    "bit": [("@ := $", "1"), ("@ := NOT $ XOR $ AND $", "1"), ("FTOF($, 5, @, %MW99, %MD96)", "1"),
            ("SCOUNT($, 0, FALSE, FALSE, 0, 7, @, %M99, %MW95, %MW94)", "1")],
    "words": [
        ("@W:4 := $", "3 1 3 2"), ("@W:4 := $ + $", "6 2 6 4"), ("@W:4 := NOT $", "-4 -2 -4 -3"), ("@W := SUM($)", "9"),
        ("@W := EQUAL($, %KW10:4)", "-1"), ("@W := FIND_EQWP($, 3, 1)", "2"), ("@W := MIN_ARW($)", "1"),
        ("@W := LENGTH_ARW($)", "4"), ("@:3 := W_BIT($, 3, 1, 0)", "0 1 0")],
    "doubles": [
        ("@D:3 := $", "100000 7 100000"), ("@D:2 := $ REM 3", "1 1"), ("@D := SUM($)", "200007"), ("@D := MIN_ARD($)", "7"),
        ("@D := EQUAL($, %KD20:3, %MD22)", "7"), ("@:4 := D_BIT($, 1, 1, 0)", "1 1 1 0")],
    "floats": [
        ("@F:3 := $", "2.5 1.0 2.5"), ("@F := SUM_ARR($)", "6.0"), ("@W := FIND_LTR($, 2.0)", "1"),
        ("@W := EQUAL_ARR($, %KF30:3)", "-1"), ("@F := EQUAL_ARR($, %KF30:3)", "-1.0"), ("@F := OCCUR_ARR($, 2.5)", "2.0")],
    "bits": [
        ("@:5 := $", "1 0 1 0 0"), ("@W := $", "5"), ("@D := $", "5"), ("@ := $ = 5", "1"), ("@:4 := COPY_BIT($)", "1 0 1 0"),
        ("@:4 := NOT_ARX($)", "0 1 0 1"), ("@:4 := AND_ARX($, $)", "1 0 1 0"), ("@D:1 := BIT_D($, 1, 3, 0)", "2"),
        ("@W := LENGTH_ARX($)", "4")],
    "string": [
        ("@B:8 := $", "'abcdef'"), ("@ := $ > 'abc'", "1"), ("@W := LEN($)", "6"), ("@W := FIND($, 'de')", "4"),
        ("@B:14 := CONCAT($, $)", "'abcdefabcdef'"), ("@B:8 := DELETE($, 2, 2)", "'adef'"), ("@B:8 := RIGHT($, 2)", "'ef'"),
        ("@B:14 := REPLACE($, $, 4, 2)", "'aabcdeff'"), ("@W := EQUAL_STR($, 'abd')", "3")],
}

TARGETS = {
    "word": ["%MW60", "%MW60[%MW0]", "%QW9.0", "%QW9.1.2", "%SW113", "%NW{1}3", "%MW2.0.5", "%TM1.P", "%T1.P", "%MN1.P",
             "%C1.P", "%R1.I", "Loose_word", "Box.W"],
    "double": ["%MD60", "%MD60[%MW0]", "%QD9.0", "%QD9.1.2", "%SD18", "%MD2.0.5", "Loose_double", "Box.D"],
    "float": ["%MF60", "%MF60[%MW0]", "%QF9.0", "Loose_real", "Box.R"],
    "bit": ["%M60", "%M60[%MW0]", "%Q9.0", "%Q9.0[%MW0]", "%I9.0", "%S49", "%MW60:X3", "%MW60[%MW0]:X15", "%QW10.0:X1",
            "%SW113:X2", "%NW{1}3:X0", "%TM1.P:X0", "Loose_bit", "Loose_word:X4", "Box.X"],
    "words": ["%MW60:4", "%MW60[%MW0]:4", "%SW50:4"],
    "doubles": ["%MD60:3", "%MD60[%MW0]:3"],
    "floats": ["%MF60:3", "%MF60[%MW0]:3"],
    "bits": ["%M60:4", "%M60[%MW0]:4", "%Q9.0:4", "%I9.0:4"],
    "string": ["%MB120:8", "%MB120[%MW0]:8"],
}

# Each target goes through these in order, and is read back after each.
WRITES = {
    "word": [("$ := 5", "5"), ("INC $", "6"), ("DEC $", "5"), ("%MW99 := $ := %MD22", "7"), ("$ := SHL($, 1)", "14"),
             ("$ := SUM(%MW10:4)", "9"), ("$ := %M0:4", "5"), ("WSHL_RBIT(3, 2, $, %MW99)", "12"),
             ("SCOUNT(FALSE, 4, FALSE, FALSE, 0, 7, %M98, %M99, $, %MW94)", "4"), ("SET_PCMCIA(0, 0, 0, $)", "16#0401")],
    "double": [("$ := 70000", "70000"), ("INC $", "70001"), ("$ := %MW1", "-1"), ("$ := TRUNC(2.5)", "2"),
               ("DSHL_RBIT(3, 16, $, %MD98)", "196608")],
    "float": [("$ := 1.5", "1.5"), ("%MF98 := $ := $ + 1.0", "2.5"), ("$ := MAX_ARR(%KF30:2)", "2.5")],
    "bit": [("$ := TRUE", "1"), ("$ := NOT $", "0"), ("FTOF(TRUE, 5, $, %MW99, %MD96)", "1"),
            ("SCHEDULE(16#0501, 16#1031, 127, 0, 0, $)", "0")],
    "words": [("$ := %KW10:4", "3 1 3 2"), ("SORT_ARW(-1, $)", "3 3 2 1"), ("ROL_ARW(1, $)", "1 3 3 2"),
              ("$ := $ * 2", "2 6 6 4"), ("RRTC($)", "0 0 16#0101 16#2000")],
    "doubles": [("$ := %KD20:3", "100000 7 100000"), ("ROR_ARD(1, $)", "7 100000 100000")],
    "floats": [("$ := %KF30:3", "2.5 1.0 2.5"), ("SORT_ARR(0, $)", "1.0 2.5 2.5")],
    "bits": [("$ := %MW10", "1 1 0 0"), ("$ := %M0:4", "1 0 1 0"), ("$ := NOT_ARX($)", "0 1 0 1"),
             ("$ := W_BIT(%MW10:1, 0, 1, 1)", "0 1 1 0")],
    "string": [("$ := 'abc'", "'abc'"), ("$ := INSERT($, 'xy', 1)", "'axybc'")],
}
RESULTS = {"word": "@W", "double": "@D", "float": "@F", "bit": "@", "words": "@W:4", "doubles": "@D:3", "floats": "@F:3",
           "bits": "@:4", "string": "@B:8"}


def check(shop, language, steps):
    """`steps` are instructions, each with the value of its result, or None if it has none."""
    lines, scenario = [], list(WIRES)
    for rank, (instruction, value) in enumerate(steps):
        if value is not None:
            before, after = instruction.split("@")
            size = after[0] if after[0] in "WDFB" else ""
            result = f"%M{size}{(200 + 8 * rank) * (2 if size == 'B' else 1)}"
            rest = after[len(size):]
            instruction = before + result + rest
            length = rest.split()[0] if rest.startswith(":") else ""
            scenario.append(f"expect {result}{length} = {value}")
        lines.append(f"{instruction};" if language == "ST" else f"[{instruction}]")
    body = "\n".join(lines if language == "ST" else ["LD TRUE", *lines])
    plc = shop.build(f"{PRELUDE}SECTION Trial\n{body}\nEND_SECTION\n", "-O0")
    shop.expect(plc, "\n".join(scenario) + "\n")


@pytest.mark.parametrize("language", ["ST", "IL"])
@pytest.mark.parametrize("kind", SOURCES)
def test_every_source_is_read(shop, kind, language):
    check(shop, language, [(use.replace("$", source), value) for source in SOURCES[kind] for use, value in USES[kind]])


@pytest.mark.parametrize("language", ["ST", "IL"])
@pytest.mark.parametrize("kind", TARGETS)
def test_every_target_is_written(shop, kind, language):
    check(shop, language, [step for target in TARGETS[kind] for write, value in WRITES[kind]
                           for step in ((write.replace("$", target), None), (f"{RESULTS[kind]} := {target}", value))])


def test_every_bit_is_tested_and_stored_by_il_instructions(shop):
    lines, scenario = [], list(WIRES)

    def result_is(value):
        lines.append(f"ST %M{200 + len(scenario)}")
        scenario.append(f"expect %M{200 + len(scenario)} = {value}")

    for bit in SOURCES["bit"]:
        for first, test, value in [(0, "LD", 1), (1, "LDN", 0), (1, "AND", 1), (1, "ANDN", 0), (0, "OR", 1), (0, "ORN", 0),
                                   (1, "XOR", 0), (1, "XORN", 1)]:
            lines += [f"LD {first}", f"{test} {bit}"]
            result_is(value)
    for bit in TARGETS["bit"]:
        for store, value in [("STN", 0), ("S", 1), ("R", 0), ("ST", 1)]:
            lines += ["LD TRUE", f"{store} {bit}", f"LD {bit}"]
            result_is(value)
    body = "\n".join(lines)
    shop.expect(shop.build(f"{PRELUDE}SECTION Trial\n{body}\nEND_SECTION\n", "-O0"), "\n".join(scenario) + "\n")
