"""Odd programs, and the smallest form of each fault that fuzzing has found."""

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
