"""Odd programs, and the smallest form of each fault that fuzzing has found."""

import struct
import zlib
from pathlib import Path

import pytest

from strict_c import compile_strictly

ODD = Path(__file__).parent / "seeds/odd"


@pytest.mark.parametrize("flags", ["-O2", "-g"])
@pytest.mark.parametrize("name", sorted(path.name for path in ODD.iterdir()))
def test_odd_program_gives_c_without_warnings(shop, name, flags):
    compile_strictly(shop, ODD / name, flags, "--dialect=pc3000" if name.startswith("pc3000") else "--dialect=pl7")


@pytest.mark.parametrize("source, message", [
    ("SECTION A’ END_SECTION", "typographic quote"),
    ("SUBROUTINE SR0’ END_SUBROUTINE", "typographic quote"),
    ("GRAFCET G’ END_GRAFCET", "typographic quote"),
])
def test_wrong_program_is_refused(shop, source, message):
    done = shop.pl7c("--check", shop.write("plc.st", source))
    assert done.returncode == 1 and message in done.stderr, done.stderr


def test_restored_times_that_are_too_old_to_subtract_saturate(shop):
    plc = shop.build("""
        GRAFCET G
          INITIAL_STEP 0: END_STEP STEP 1: END_STEP STEP 2: END_STEP
          TRANSITION FROM 0 TO (1, 2) := %M0; END_TRANSITION
          POST IF RE %I1.0 THEN UP %DR0; END_IF; END_POST
        END_GRAFCET""")
    shop.expect(plc, "run 12340ms\nset %M0 = 1\nset %I1.0 = 1\nscan 2\n", "--state", "state")
    saved = (shop.folder / "state/state").read_bytes()[:-4]
    aged = saved.replace(struct.pack("<q", 12340), struct.pack("<q", -2**63))
    shop.write("state/state", aged + struct.pack("<I", zlib.crc32(aged)))
    assert shop.expect(plc, "print %X1.T %DR0.V\n", "--state", "state") == "%X1.T = 9999\n%DR0.V = 9999\n"
