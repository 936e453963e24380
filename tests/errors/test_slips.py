"""One mistake gives one error: every slip of a few kinds, made in turn in a correct program."""

import re

import pytest

from messages import messages_of

PROGRAM = """\
CONFIGURATION
  TASK MAST (INTERVAL := 20ms);
END_CONFIGURATION
VAR
  Run AT %I1.0;
  Pump AT %Q2.0;
  Delay AT %TM0 (TB := 1s, P := 5);
  Low, High : WORD;
  Level : Average;
END_VAR
FUNCTION_BLOCK Average
  VAR_INPUT Sample, Weight : WORD; END_VAR
  VAR_OUTPUT Mean : WORD; END_VAR
  Mean := (Mean * Weight + Sample) / (Weight + 1);
END_FUNCTION_BLOCK
SECTION Filling (CONDITION := Run)
  Level(%IW3.0, 3);
  IF Level.Mean < Low THEN
    START Delay;
  ELSIF Level.Mean > High THEN
    DOWN Delay;
  ELSE
    SR1;
  END_IF;
  FOR Low := 0 TO 3 DO
    WHILE %MW10[Low] > 9 DO
      DEC %MW10[Low];
    END_WHILE;
  END_FOR;
END_SECTION
SUBROUTINE SR1
  LD Run
  AND [High > 5]
  ST Pump
END_SUBROUTINE
GRAFCET Cycle
  INITIAL_STEP 0:
  END_STEP
  STEP 1:
    ACTION P1: INC High; END_ACTION
  END_STEP
  TRANSITION FROM 0 TO 1 := Delay.Q; END_TRANSITION
  TRANSITION FROM 1 TO 0 := NOT Run; END_TRANSITION
  POST
    %Q2.1 := %X1;
  END_POST
END_GRAFCET
"""
CLOSERS = r"\bEND_\w+"
KEYWORDS = (r"\b(CONFIGURATION|VAR\w*|FUNCTION_BLOCK|SECTION|SUBROUTINE|GRAFCET|INITIAL_STEP|STEP|ACTION"
            r"|TRANSITION|POST|IF|THEN|ELSIF|FOR|WHILE|DO|TO|FROM|AT|LD|AND)\b")
SLIPS = {
    "closer left out": (CLOSERS, lambda word: ""),
    "closer misspelt": (CLOSERS, lambda word: word[:-1] + "Z"),
    "closer split": (CLOSERS, lambda word: word.replace("_", " ", 1)),
    "closer doubled": (CLOSERS, lambda word: f"{word} {word}"),
    "keyword misspelt": (KEYWORDS, lambda word: word + "Z"),
    "sign left out": (r":=|[,)\]]|(?<=\w):|(?<= ):", lambda sign: " "),
    "semicolon left out": (r"(?<!END_IF)(?<!END_FOR)(?<!END_WHILE);", lambda sign: ""),
    "equals for assignment": (r":=", lambda sign: "="),
}


def test_the_program_is_correct(shop):
    done = shop.pl7c("--check", shop.write("a.st", PROGRAM).name)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("kind", SLIPS)
def test_one_slip_gives_one_message(shop, kind):
    pattern, spoil = SLIPS[kind]
    places = list(re.finditer(pattern, PROGRAM))
    assert places
    echoes = []
    for place in places:
        shop.write("a.st", PROGRAM[:place.start()] + spoil(place[0]) + PROGRAM[place.end():])
        done = shop.pl7c("--check", "a.st")
        if len(messages_of(done)) != 1:
            echoes.append(f"at {place[0]} on line {PROGRAM.count(chr(10), 0, place.start()) + 1}:\n{done.stderr}")
    assert not echoes, "\n".join(echoes)
