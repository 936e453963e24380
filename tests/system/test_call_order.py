"""A function in C sees all that came before its call, and what it writes stays written, wherever the call stands."""

import pytest

from harness import QEMU, emulator

DECLARATIONS = """
FUNCTION Overflowed : BOOL END_FUNCTION
FUNCTION Seen : WORD VAR_INPUT Value : WORD; END_VAR END_FUNCTION
FUNCTION Report VAR_INPUT Value : WORD; END_VAR VAR_OUTPUT Flag : WORD; END_VAR END_FUNCTION
FUNCTION Mark : BOOL VAR_INPUT Answer : BOOL; END_VAR END_FUNCTION
FUNCTION Bump VAR_IN_OUT First : WORD; Second : WORD; END_VAR END_FUNCTION
"""

FUNCTIONS = """
#include <pl7/pl7.h>
static pl7_object object;
static const pl7_object *at(const char *name) { return pl7_find(name, &object) ? &object : 0; }
uint8_t pl7_user_overflowed(void) { return (uint8_t)pl7_get(at("%S18"), 0); }
int16_t pl7_user_seen(int16_t value) { (void)value; return pl7_user_overflowed(); }
void pl7_user_report(int16_t value, int16_t *flag) { *flag = pl7_user_seen(value); }
uint8_t pl7_user_mark(uint8_t answer) {
    pl7_set(at("%MW1:X8"), 0, 1);
    pl7_set(at("%M1"), 0, 1);
    return answer;
}
void pl7_user_bump(int16_t *first, int16_t *second) { *first += 1; *second += 10; }
"""

# Each starts with %MW0 at 32767, and with %MW1, %M1 and %S18 at 0.
CASES = [
    ("INC %MW0; IF Overflowed() THEN %MW1 := 1; END_IF;", "%MW1 = 1"),
    ("INC %MW0; IF Overflowed() THEN SET %M1; END_IF;", "%M1 = 1"),
    ("INC %MW0; IF %M1 THEN %MW1 := 2; ELSIF Overflowed() THEN %MW1 := 1; END_IF;", "%MW1 = 1"),
    ("INC %MW0; WHILE Overflowed() DO INC %MW1; EXIT; END_WHILE;", "%MW1 = 1"),
    ("REPEAT INC %MW0; INC %MW1; IF %MW1 = 9 THEN EXIT; END_IF; UNTIL Overflowed() END_REPEAT;", "%MW1 = 1"),
    ("INC %MW0; %MW1:X0 := Overflowed();", "%MW1 = 1"),
    ("INC %MW0; %M1:16 := Seen(0);", "%M1 = 1"),
    ("%MW1 := Seen(%MW0 + 1);", "%MW1 = 1"),
    ("%MW1 := Seen(%MW0 - 1);", "%MW1 = 0"),
    ("Report(%MW0 + 1, %MW1);", "%MW1 = 1"),
    ("LD TRUE\n[INC %MW0]\nLD [Seen(0) = 1]\nST %M1", "%M1 = 1"),
    ("LD TRUE\n[%MW1 := Seen(%MW0 + 1)]", "%MW1 = 1"),
    ("RUNG\n|--[ %MW1 := Seen(%MW0 + 1) ]\nEND_RUNG", "%MW1 = 1"),
    ("%MW1:X0 := Mark(TRUE);", "%MW1 = 257"),
    ("IF Mark(FALSE) THEN SET %M1; END_IF;", "%M1 = 1"),
    ("IF Mark(FALSE) THEN RESET %M1; END_IF;", "%M1 = 1"),
    ("IF Mark(TRUE) THEN RESET %M1; END_IF;", "%M1 = 0"),
    ("Bump(%MW1, %MW1);", "%MW1 = 10"),
]


@pytest.mark.parametrize("target", [None, *(pytest.param(target, marks=pytest.mark.cross) for target in QEMU)])
def test_a_call_keeps_its_place_among_reads_writes_and_flags(shop, target):
    """Each target's C compiler has its own order for operands."""
    emulator(target)
    source = DECLARATIONS + "".join(f"SECTION Case{rank} (CONDITION := %M{100 + rank})\n{code}\nEND_SECTION\n"
                                    for rank, (code, _) in enumerate(CASES))
    scenario = "scan\n" + "".join(
        f"set %MW0 = 32767\nset %MW1 = 0\nset %M1 = 0\nset %S18 = 0\n"
        f"set %M{100 + rank} = 1\nscan\nset %M{100 + rank} = 0\nexpect {outcome}\n"
        for rank, (_, outcome) in enumerate(CASES))
    plc = shop.build(source, shop.write("functions.c", FUNCTIONS), *([f"--target={target}"] if target else []))
    shop.expect(plc, scenario, target=target)
