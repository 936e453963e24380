"""Random machines that count, display times and call timing functions, and scenarios for them.

Each has only a few such parts, so that it is likely to repeat itself. Most parts are of a kind that a jump may pass
over, and some only look so."""

from random import Random

RELATIONS = ["=", "<>", "<", "<=", ">", ">="]
COUNTS = ["%MW0", "%MD2", "Made", "%C0.V", "A.Count"]
DISPLAYS = ["%MW20", "%MW21", "%QW3.0", "Shown"]
LAMPS = ["%Q2.0", "%Q2.1", "%M10", "%M11", "%M12"]
SHOWN = ("%MW0:60 %M0:20 %Q2.0:4 %QW3.0 Made Shown %C0 %TM0 %X0:3 %X0.T:3 A B %MW100:43 %MW150:5 %S18 "
         "%SW49:5")

DECLARATIONS = """FUNCTION_BLOCK Flasher
VAR_INPUT En : BOOL; Pt : WORD; END_VAR
VAR_OUTPUT Q : BOOL; Et : WORD; Count : WORD; END_VAR
VAR State : DWORD; Done : BOOL; END_VAR
FTON(En AND NOT Done, Pt, Done, Et, State);
IF Done THEN Q := NOT Q; INC Count; END_IF;
IF Count >= 45 THEN Count := 0; END_IF;
END_FUNCTION_BLOCK
VAR A : Flasher; B : Flasher; Made : WORD; Shown : WORD; %MW10 := 25; %KW0 := 12;
%MW100:8 := [1800, 0, 1000, 600, 0, 200, 10000, 0]; %MW150 := 300;
"""


def draw_state(dice: Random) -> str:
    return dice.choice(["%X0", "%X1", "NOT %X2", "%TM0.Q", "%I1.0", "NOT %I1.0", "TRUE", "%M1", "NOT %M1", "%M2"])


def draw_event(dice: Random) -> str:
    return dice.choice(["RE %M0", "RE %M0", "FE %M0", "RE %M3", "%X1", "TRUE", "RE %M1"])


def draw_test(dice: Random, value: str, most: int) -> str:
    bound = dice.choice([*[str(dice.randint(-3, most))] * 5, "%MW10", "%KW0", "%MW11", "%MW11", "%MW10 * 10",
                         "%MW11 + 7", "%TM0.P - 2", "%MW0"])
    left, right = dice.sample([value, bound], 2)
    return f"({left} {dice.choice(RELATIONS)} {right})"


def draw_counting(dice: Random) -> str:
    count = dice.choice(COUNTS[:4])
    if count == "%C0.V":
        steps, settings = ["UP %C0", "UP %C0", "DOWN %C0"], ["RESET %C0", "PRESET %C0", "%C0.P := 70"]
        test = dice.choice(["%C0.D", "%C0.F", draw_test(dice, count, 90)])
    else:
        steps = [f"INC {count}", f"INC {count}", f"DEC {count}", f"{count} := {count} + {dice.choice([7, 900])}"]
        settings = [f"{count} := {value}" for value in (0, 0, 3, 60, "%MW10")]
        test = draw_test(dice, count, dice.choice([9, 90, 3000]))
    lines = [f"IF {draw_event(dice)} THEN {dice.choice(steps)}; END_IF;" for _ in range(dice.choice([1, 1, 2]))]
    lines += dice.sample([f"IF {test} THEN {dice.choice(settings)}; END_IF;", f"%M1 := {test};",
                          f"IF {test} THEN {dice.choice(settings)}; INC %MW5; END_IF;",
                          f"IF {test} AND %X1 THEN %M2 := TRUE; INC %MD6; END_IF;",
                          f"IF {draw_state(dice)} AND RE %M3 THEN {dice.choice(settings)}; END_IF;"],
                         dice.randint(1, 2))
    return "\n".join(dice.sample(lines, len(lines)))


def draw_display(dice: Random) -> str:
    time = dice.choice(["%TM0.V", "%X0.T", "%X1.T", "%MW0", "Made", "%C0.V", "%MW20", "%MW30", "%SW50", "A.Et"])
    value = dice.choice([time, time, f"{time} / 10", f"%TM0.P - {time}", f"600 - {time}", f"%MW10 - {time} / 10",
                         f"{time} * 100", f"{time} REM 7"])
    blink = dice.choice(["%S5", "%S6", "%S6", "%S7", "%M10", "%M11", f"({time} / 3 = 4)", "(%SW51 > 16#0003)"])
    line = dice.choice([f"{dice.choice(DISPLAYS)} := {value};",
                        f"{dice.choice(LAMPS)} := {draw_state(dice)} {dice.choice(['AND', 'XOR'])} {blink};"])
    return dice.choice([line, line, f"IF {draw_state(dice)} THEN {line} END_IF;"])


def draw_function(dice: Random) -> str:
    def preset() -> str:
        return dice.choice(["0", "37", "150", "700", "6000", "30000", "%MW11"])

    first = dice.choice([30, 30, 34, 38])
    outputs = f"{dice.choice(['%M1', '%M2', '%Q2.2'])}, %MW{first}, %MD{first + 2}"
    return dice.choice([
        *[f"{dice.choice(['FTON', 'FTOF', 'FTP'])}({draw_state(dice)}, {preset()}, {outputs});"] * 3,
        f"FPULSOR({draw_state(dice)}, {preset()}, {preset()}, {outputs});",
        f"A(En := {draw_state(dice)}, Pt := {preset()}); %M2 := A.Q;",
        f"IF {draw_state(dice)} THEN B(En := TRUE, Pt := {preset()}); END_IF;",
        f"PID('', '', %IW4.0, %MW40, {draw_state(dice)}, %MW100:43);",
        f"PWM({dice.choice(['%MW40', '%IW4.0', '3333'])}, {dice.choice(['%M1', '%Q2.3'])}, %MW150:5);",
        f"RRTC(%MW50:4); %M1 := {dice.choice(['%MW51 >= 16#0004', '%MW51:X0', '%MW50 = 16#3000', 'FALSE'])};",
        "SCHEDULE(16#0101, 16#0101, 16#7F, 16#00031700, 16#00114200, %M1);", "%M2 := DAY_OF_WEEK() = 7;",
        f"%M1 := {dice.choice(['%SW51 = 16#0002', '%SW49 = 7', '%SW50 > 16#4000'])};"])


def draw_spoiler(dice: Random) -> str:
    """It makes something matter that would otherwise be only a display, a count or a function's own."""
    test = dice.choice([*LAMPS, *(f"{name} > 20" for name in DISPLAYS), "%MW30 = 100", "A.Et > 50", "%MW33:X0",
                        "%MW32:X12", "%MW126:X12", "%MB1 = 1", "%MW18[%MW12] > 9", "SUM(%MW20:2) > 20"])
    bound = dice.choice(["%KW0[%MW12] + 9", "%X1.T", "%MW0 / 9"])
    return dice.choice([f"IF {test} THEN INC %MD8; END_IF;", f"%M4 := {test}; IF RE %M4 THEN INC %MD8; END_IF;",
                        f"IF {draw_state(dice)} THEN %MW11 := 4; ELSE %MW11 := 40; END_IF;",
                        f"IF {draw_event(dice)} THEN %MW11 := {bound}; END_IF;",
                        "IF RE %M0 THEN %MW11 := 50 - %MW11; END_IF;",
                        f"%S9 := {draw_state(dice)};", "IF %X2 THEN %MD32 := 0; END_IF;"])


def draw_drifting_machine(dice: Random) -> str:
    chart = ""
    for step in range(3):
        waited = dice.choice([*[f"%X{step}.T >= {dice.choice([5, 20, 50, 130, 900])}"] * 5,
                              draw_test(dice, f"%X{step}.T", 60), f"%X{step}.T > 10 AND {draw_state(dice)}"])
        chart += (f"{'STEP' if step else 'INITIAL_STEP'} {step}: END_STEP\n"
                  f"TRANSITION FROM {step} TO {(step + 1) % 3} := {waited}; END_TRANSITION\n")
    kinds = dice.choice([[draw_counting], [draw_display], [draw_function], [draw_counting, draw_display],
                         [draw_counting, draw_display, draw_function]])
    parts = [dice.choice(kinds)(dice) for _ in range(dice.randint(1, 4))]
    parts += [draw_spoiler(dice) for _ in range(dice.choice([0, 0, 1]))]
    code = "\n".join(dice.sample(parts, len(parts)))
    fast = dice.choice(["", "", "", "", "%Q2.3 := %S6 AND %M10;", "IF %X1 THEN Shown := %TM0.V; END_IF;"])
    return (f"CONFIGURATION TASK MAST (INTERVAL := {dice.choice([10, 10, 20, 50, 7])}ms);\n"
            + "TASK FAST (INTERVAL := 25ms);\n" * bool(fast)
            + "FALLBACK %Q2.0 (VALUE := HOLD);\nEND_CONFIGURATION\n"
            f"{DECLARATIONS}Delay AT %TM0 (TB := {dice.choice(['100ms', '1s'])}, P := {dice.randint(1, 80)});\n"
            f"Parts AT %C0 (P := {dice.choice([5, 50, 9999])}); END_VAR\n"
            f"GRAFCET Machine\n{chart}POST\n%M0 := %X1; %M3 := {dice.choice(['%S6', '%S7', '%X0', '%X2', '%X2'])};\n"
            f"IF {dice.choice(['%X1', 'NOT %X1', '%I1.0'])} THEN START Delay; ELSE DOWN Delay; END_IF;\n"
            f"{code}\nEND_POST\nEND_GRAFCET\n" + f"SECTION Quick (TASK := FAST) {fast} END_SECTION\n" * bool(fast))


def draw_watching(dice: Random) -> str:
    def condition() -> str:
        word = dice.choice([*COUNTS, *DISPLAYS, "%MW30", "%MW50", "%MW5"])
        return dice.choice([*[f"{word} {dice.choice(['=', '>', '<'])} {dice.choice([-40, -1, 17, 44, 333, 5000])}"] * 3,
                            f"{dice.choice(LAMPS)} AND %X1.T > 100", "output %Q2.0 = 1 AND %MW0 > 30", "%MW0:X6",
                            "%MD32 > 1073900000"])

    def change() -> str:
        return dice.choice(["set %I1.0 = 0", "set %I1.0 = 1", "set %I1.0 = 1", f"set %MW10 = {dice.choice([3, 4000])}",
                            "set %MW10 = -32760", "set %TM0.P = -32765", "set %TM0.P = 500", "set %C0.V = 9960",
                            "set %MW0 = 32600", "set Made = -32700", "set %S18 = 0", "set %S18 = 1", "restart warm",
                            "restart cold", "stop\nrun 1mn\nstart", "set %IW4.0 = 1800", "set %IW4.0 = 1795",
                            "clock 2000-01-01-23:57:41", "clock 2001-01-01-00:01:02", f"never {condition()}", "scan"])

    def wait() -> str:
        time = f"{dice.randint(20000, 1500000)}ms"
        return dice.choice([*[f"run {time}"] * 4, f"scan {dice.randint(999, 60000)}",
                            f"until {condition()} within {time}", f"hold NOT ({condition()}) for {time}"])

    return "".join(f"{change()}\n{wait()}\nprint {SHOWN}\nexpect output %Q2.0 = 0\n" for _ in range(6))
