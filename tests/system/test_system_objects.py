"""Chapter 3 of the manual: which system objects a program may write, and what they hold at first."""

import re

READ_ONLY_BITS = {4, 5, 6, 7, 10, 11, 13, 26, *range(40, 48), 51, 67, 68, 75, 96, 97, 100, 101, 102, 118, 119}
READ_ONLY_WORDS = {10, 11, 12, 13, 20, 21, *range(30, 36), *range(54, 59), *range(60, 70), 87, 88, 89, 108, 109,
                   *range(124, 144), *range(146, 153), 155, 160, 161, 162}

# %S0 and %S13 are 1 because this is the first scan.
BITS_AT_ONE = {0, 8, 10, 13, 16, 30, 31, 38, *range(40, 48), 75, 118, 119}
# The default periods and watchdog, Saturday 1 January 2000, no backup, and a healthy FIPIO.
WORDS = {1: 5, 11: 250, 49: 6, 52: 0x0101, 53: 0x2000, 97: -1, **dict.fromkeys(range(128, 144), -1), 144: 8}


def test_only_the_objects_that_the_system_manages_are_read_only(shop):
    refused = set()
    names = [f"%S{number}" for number in range(128)] + [f"%SW{number}" for number in range(256)]
    for first in range(0, len(names), 16):  # pl7c gives up after too many errors
        source = shop.write("writes.st", "".join(f"{name} := 0;\n" for name in names[first:first + 16]))
        refused.update(re.findall(r"error: (\S+) is read-only", shop.pl7c("--check", source).stderr))
    assert refused == {f"%S{number}" for number in READ_ONLY_BITS} | {f"%SW{number}" for number in READ_ONLY_WORDS}


def test_the_first_scan_sees_the_initial_values(shop):
    plc = shop.build("".join(f"%M{number} := %S{number};\n" for number in range(128)) +
                     "".join(f"%MW{number} := %SW{number};\n" for number in range(256)))
    shop.expect(plc, "scan\n" + "".join(f"expect %M{number} = {int(number in BITS_AT_ONE)}\n" for number in range(128)) +
                "".join(f"expect %MW{number} = {WORDS.get(number, 0)}\n" for number in range(256)))
