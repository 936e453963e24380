"""Random machines that wait for seconds, blink, and tend to repeat themselves, and scenarios for them."""

from random import Random

STEPS = 5
RELATIONS = ["=", "<>", "<", "<=", ">", ">=", ">=", ">"]
SHOWN = "%TM0 %TM1 %TM2 %T0 %MN0 %DR0.V %X0:5 %X0.T:5 %M0:4 %M3000 %MW0:4 %MW9000 %MW700:3 %Q2.0 %Q2.1"
COUNTS = "%MD20 %MD30 Made %S18"


def draw_comparison(dice: Random, count: str, most: int) -> str:
    """%MW11 is a bound that the program changes, and the others only a scenario does."""
    bound = dice.choice([*[str(dice.randint(0, most))] * 6, "%MW10", "%KW0", "Limit", "%MW11"])
    left, right = dice.sample([count, bound], 2) if dice.random() < 0.3 else (count, bound)
    plain = f"({left} {dice.choice(RELATIONS)} {right})"
    return dice.choice([*[plain] * 12, f"({count} + 1 > {bound})", f"{count}:X3"])


def draw_bit(dice: Random) -> str:
    return dice.choice(["", "NOT "]) + dice.choice([
        "%TM0.Q", "%TM1.Q", "%TM2.Q", "%T0.D", "%MN0.R", "%M0", "%M1", "%I1.0", "%I1.1",
        *(f"%X{step}" for step in range(STEPS)),
        draw_comparison(dice, dice.choice(["%TM0.V", "%TM1.V", "%T0.V", "%MN0.V", "%DR0.V"]), 9),
        draw_comparison(dice, f"%X{dice.randrange(STEPS)}.T", 40)])


def draw_chart(dice: Random) -> str:
    chart = ""
    for step in range(STEPS):
        waited = f"(%X{step}.T {dice.choice(['>', '>=', '='])} {dice.choice([3, 10, 25, 60, 200, 900, '%MW10'])})"
        condition = dice.choice([*[waited] * 4, f"{waited} AND {draw_bit(dice)}", f"{waited} OR {draw_bit(dice)}"])
        chart += (f"{'STEP' if step else 'INITIAL_STEP'} {step}: END_STEP\n"
                  f"TRANSITION FROM {step} TO {(step + 1) % STEPS} := {condition}; END_TRANSITION\n")
    return chart


def draw_code(dice: Random) -> str:
    pairs = [*((f"START %TM{n}", f"DOWN %TM{n}") for n in range(3)), ("SET %M0", "RESET %M0"), ("SET %M1", "RESET %M1"),
             ("START %T0", dice.choice(["STOP %T0", "PRESET %T0"])), ("%MW11 := 4", "%MW11 := 17")]
    code = "".join(f"IF {draw_bit(dice)} THEN {then}; ELSE {otherwise}; END_IF;\n" for then, otherwise in pairs)
    clock = dice.choice(["%S4", "%S5", "%S6", "%S6", "%S6", "%S7"])
    extras = [f"%Q2.0 := {draw_bit(dice)} AND {clock};", f"%Q2.0 := {clock};",
              f"IF {draw_bit(dice)} THEN START %MN0; END_IF;",
              "IF RE %M0 THEN START %MN0; END_IF;", "IF RE %M1 THEN UP %DR0; END_IF;",
              "IF RE %M0 THEN INC %MD20; END_IF;",
              "IF RE %M1 THEN %MW9000 := (%MW9000 + 1) REM 3; END_IF;", "IF %X2 THEN %M3000 := NOT %M3000; END_IF;",
              "IF RE %M0 THEN %MW700:3 := %MW700:3 + 1; END_IF;", "IF FE %M0 THEN INC %MW1[%MW12]; END_IF;",
              "IF %X1 THEN STOP %T0; START %T0; END_IF;", "IF %X3 THEN %SW0 := 20; ELSE %SW0 := 10; END_IF;",
              "IF %X4 AND %I1.0 THEN %MW0 := RESET_XIT(TRUE, -1); END_IF;", "IF %X0 THEN %MW2 := %TM1.V; END_IF;"]
    tallies = [f"IF {draw_bit(dice)} THEN INC %MW30; END_IF;", f"IF {draw_bit(dice)} THEN %MW30 := 9; END_IF;",
               "IF RE %M1 THEN Made := Made + 3000; END_IF;", "IF RE %M1 THEN INC %MD30; END_IF;",
               "IF RE %M0 THEN %MW30 := %MW30 + 700; END_IF;", "INC Made;", "%M3 := %MW30 > 5000;"]
    code += "\n".join(dice.sample(tallies, dice.randint(0, 2))) + "\n"
    return code + "\n".join(dice.sample(extras, dice.randint(1, 4))) + "\n"


def draw_cycling_machine(dice: Random) -> str:
    def settings() -> str:
        return f"TB := {dice.choice(['100ms', '1s', '1s'])}, P := {dice.randint(0, 12)}"

    timers = "".join(f"T{n} AT %TM{n} (MODE := {dice.choice(['TON', 'TOF', 'TP'])}, {settings()});\n" for n in range(3))
    fast = dice.choice(["", "", "%Q2.1 := %M0 AND %I1.1;", "%Q2.1 := %TM0.Q XOR %S6;", "%M2 := NOT %M2;"])
    return (f"CONFIGURATION TASK MAST (INTERVAL := {dice.choice([0, 10, 20, 7])}ms);\n"
            + f"TASK FAST (INTERVAL := {dice.choice([2, 5, 7, 30])}ms);\n" * bool(fast) + "END_CONFIGURATION\n"
            f"VAR\n{timers}Old AT %T0 ({settings()}); Shot AT %MN0 ({settings()});\n"
            "Cam AT %DR0 (TB := 1s, STEPS := [1, 2, 4]); %MW10 := 15; %KW0 := 5; Limit : WORD := 7;\n"
            "Made : WORD; END_VAR\n"
            f"GRAFCET Machine\n{draw_chart(dice)}POST\n{draw_code(dice)}END_POST\nEND_GRAFCET\n"
            + f"SECTION Quick (TASK := FAST) {fast} END_SECTION\n" * bool(fast))


def draw_long_waits(dice: Random) -> str:
    changes = ["set %I1.0 = 0", "set %I1.0 = 1", "set %I1.1 = 0", "set %I1.1 = 1", "set %MW10 = 33", "set Limit = 2",
               "set %TM0.P = 300", "stop\nrun 1mn\nstart", "restart warm", "restart cold", "never %X1.T = 777",
               "never %X3 AND %S7 AND %TM1.V > 3", "force %Q2.0 = 1", "set %S18 = 0", "never Made = 9000",
               "scan"]
    waits = ["run 10mn", "run 20mn", "run 654321ms", "scan 50001", "until %X2.T > 300 within 10mn",
             "hold %X4.T < 901 for 10mn", "until %TM0.V = 250 within 7mn"]
    lines = [f"{dice.choice(changes)}\n{dice.choice(waits)}\nprint {SHOWN} {COUNTS}\n" for _ in range(5)]
    return "".join(lines) + "print %SD18\n"
