"""A plant's worth of mixed code, and the edits that a day's work makes to it."""

import random

SECTIONS_A_TYPE = 5
BITS, WORDS, REALS, CHANNELS = 10, 4, 1, 2  # symbols a section


def block_type(rank: int) -> list[str]:
    lines = [f"FUNCTION_BLOCK Unit{rank}", "  VAR_INPUT Enable : BOOL; Demand : WORD; END_VAR",
             "  VAR_OUTPUT Running : BOOL; Actual : WORD; END_VAR",
             f"  VAR_PUBLIC Limit : WORD := {100 + rank}; Gain : REAL := 0.5; END_VAR",
             "  VAR Phase, Ticks : WORD; Starts : DWORD; Level : REAL; Was : BOOL; END_VAR",
             "  IF Enable AND NOT Was THEN INC Starts; END_IF;", "  Was := Enable;"]
    for phase in range(4 + rank % 3):
        lines += [f"  IF Phase = {phase} AND Enable THEN", f"    Ticks := Ticks + {1 + phase};",
                  f"    IF Ticks > Limit + {rank} THEN", f"      Phase := {(phase + 1) % 4}; Ticks := 0;",
                  "    END_IF;", "  END_IF;"]
    return lines + ["  Level := Level + Gain * (INT_TO_REAL(Demand) - Level);", "  Actual := REAL_TO_INT(Level);",
                    "  Running := Enable AND Phase > 0;", "END_FUNCTION_BLOCK"]


class Plant:
    """Each section writes objects of its own, and reads those of any."""

    def __init__(self, sections: int) -> None:
        self.sections, self.types, self.steps = sections, sections // SECTIONS_A_TYPE, sections * 5 // 6
        self.dice = random.Random(21)

    def bit(self) -> str:
        if self.dice.randrange(6):
            return f"Bit{self.dice.randrange(BITS * self.sections)}"
        return f"Sensor{self.dice.randrange(self.sections)}"

    def word(self) -> str:
        return f"Word{self.dice.randrange(WORDS * self.sections)}"

    def declarations(self) -> list[str]:
        count = self.sections
        return ["VAR", *(f"  Bit{n} AT %M{n};" for n in range(BITS * count)),
                *(f"  Word{n} AT %MW{n};" for n in range(WORDS * count)),
                *(f"  Real{n} AT %MF{2000 + 2 * n};" for n in range(count)),
                *(f"  Sensor{n} AT %I{1 + n // 64}.{n % 64};" for n in range(count)),
                *(f"  Valve{n} AT %Q{6 + n // 64}.{n % 64};" for n in range(count)),
                *(f"  %TM{n} (TB := 100ms, P := {5 + n % 20});" for n in range(count * 2 // 3)),
                *(f"  Drive{n} : Unit{n // 3 % self.types};" for n in range(count) if n % 3 != 2), "END_VAR"]

    def structured(self, rank: int) -> list[str]:
        bit, word, timer = self.bit, self.word, f"%TM{rank * 2 // 3}"
        lines = []
        for own in range(WORDS):
            result, coil, latch = f"Word{WORDS * rank + own}", f"Bit{BITS * rank + own}", f"Bit{BITS * rank + 4 + own}"
            lines += [f"  (* Station {rank}, axis {own} *)",
                      f"  {coil} := ({bit()} OR {coil}) AND NOT {bit()} AND {bit()};",
                      f"  IF {'RE ' * (own == 0)}{bit()} AND {word()} < {100 + own} THEN",
                      f"    {result} := {word()} + {word()} * {2 + own};", f"    SET {latch};", f"  ELSIF {bit()} THEN",
                      f"    {result} := {word()} / {3 + own};", "  ELSE", f"    RESET {latch};", "  END_IF;"]
        lines += [f"  IF {bit()} THEN", f"    START {timer};", "  ELSE", f"    DOWN {timer};", "  END_IF;",
                  f"  Drive{rank}(Enable := {timer}.Q, Demand := {word()});",
                  f"  Real{rank} := Real{rank} * 0.9 + INT_TO_REAL(Drive{rank}.Actual) * 0.1;",
                  f"  Valve{rank} := Drive{rank}.Running AND NOT {bit()};"]
        if rank % 10 == 0:
            index, total = f"%MW{3000 + rank}", f"%MW{3001 + rank}"
            lines += [f"  {total} := 0;", f"  FOR {index} := 0 TO 15 DO",
                      f"    {total} := {total} + (%MW{rank}[{index}] AND 255);", "  END_FOR;"]
        return lines

    def listed(self, rank: int) -> list[str]:
        bit, word = self.bit, self.word
        lines = []
        for own in range(BITS):
            lines += [f"  LD{'R' * (own == 3)} {bit()}", f"  OR {bit()}", f"  ANDN {bit()}",
                      f"  AND [{word()} > {own}]", f"  ST Bit{BITS * rank + own}"]
        for own in range(WORDS):
            lines += [f"  LD {bit()}", f"  AND {bit()}", f"  [Word{WORDS * rank + own} := {word()} + {own + 1}]"]
        return lines + [f"  LD {bit()}", f"  ANDN {bit()}", f"  ST Valve{rank}"]

    def chart(self) -> list[str]:
        lines = ["GRAFCET Sequence"]
        for step in range(self.steps):
            lines += [f"  {'STEP' if step else 'INITIAL_STEP'} {step}:", "    ACTION N1:",
                      f"      %MW{4000 + step} := {self.word()} + {step};", f"      %M{4000 + step} := {self.bit()};",
                      "    END_ACTION", "  END_STEP", f"  TRANSITION FROM {step} TO {(step + 1) % self.steps} :=",
                      f"    {self.bit()} OR %X{step}.T > 5;", "  END_TRANSITION"]
        return lines + ["END_GRAFCET"]

    def text(self) -> str:
        lines = [line for rank in range(self.types) for line in block_type(rank)] + self.declarations()
        for rank in range(self.sections):
            body = self.listed(rank) if rank % 3 == 2 else self.structured(rank)
            lines += [f"SECTION Station{rank}", *body, "END_SECTION"]
        return "\n".join(lines + self.chart()) + "\n"


def mixed_application(sections: int = 300) -> str:
    """With 300 sections it has 26,000 lines, 60 DFB types, 5,000 symbols and 250 steps."""
    return Plant(sections).text()


EARLY = "SECTION Station1\n"
# Each replaces the first occurrence of a text, early in the source so that all the rest moves.
EDITS = {
    "change a constant": ("< 100 THEN", "< 99 THEN"),
    "insert a line": (EARLY, EARLY + "  Word4 := Word5 + Word6;\n"),
    "delete a line": ("    SET Bit4;\n", ""),
    "add a symbol": ("\nVAR\n", "\nVAR\n  Spare AT %MW5000;\n"),
    "add a variable": ("\nVAR\n", "\nVAR\n  Spare : DWORD;\n"),
    "use a new %M and %MW": (EARLY, EARLY + "  %M6000 := %MW6000 > 5;\n"),
    "use a new timer": (EARLY, EARLY + "  START %TM250;\n"),
    "use a new module": (EARLY, EARLY + "  %Q12.0 := %I11.0;\n"),
    "test a new edge": (EARLY, EARLY + "  IF FE Bit27 THEN INC Word4; END_IF;\n"),
    "change a DFB's body": ("  Was := Enable;\n", "  Was := Enable;\n  IF NOT Enable THEN Ticks := 0; END_IF;\n"),
    "add a DFB's variable": ("Was : BOOL;", "Was : BOOL; Spare : DWORD;"),
    "add a section": (EARLY, "SECTION Added INC Word4; END_SECTION\n" + EARLY),
}


def edited(text: str, edit: str) -> str:
    old, new = EDITS[edit]
    assert old in text
    return text.replace(old, new, 1)
