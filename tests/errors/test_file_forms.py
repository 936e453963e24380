"""Sources and scenarios as editors save them, and files that are neither."""

import os
import unicodedata

import pytest

from harness import Workshop

SOURCE = """\
(* Pompe à eau, cœur du procédé *)
VAR Arrêt AT %I1.0; Débit AT %MW0 := 12; END_VAR
SECTION Comptage
  LDN Arrêt
  [Débit := Débit + 16#A]
END_SECTION
SECTION Affichage
  %MB40:4 := '$E9€$74';
END_SECTION
"""
SCENARIO = """\
# Trois cycles, puis l'arrêt.
scan 3
set Arrêt = 1
scan
expect %MB40:4 = 'é€$74'
print Débit %MW20
"""
# 12 + 3 * 10; the bytes E9 and 80 of Windows-1252.
PRINTED = f"débit = 42\n%mw20 = {0x80E9 - 0x10000}\n"

FORMS = {
    "utf-8": str.encode,
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16le with a mark": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
    "utf-16be with a mark": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16le": lambda text: text.encode("utf-16-le"),
    "utf-16be": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "one windows-1252 letter in utf-8": lambda text: text.encode().replace("ê".encode(), b"\xea", 1),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "dos end mark": lambda text: text.rstrip().encode("cp1252") + b"\x1a\0\0",
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
    "narrow no-break spaces": lambda text: text.replace(" ", "\u202f").encode(),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "lower case": lambda text: text.lower().encode(),
    "upper case": lambda text: text.upper().replace("'É", "'é").encode(),
}
# These change the source lines that the generated C quotes, so the program is built and run.
RESPELT = {"tabs", "no-break spaces", "narrow no-break spaces", "lower case", "upper case"}


@pytest.fixture(scope="module")
def plc(tmp_path_factory):
    return Workshop(tmp_path_factory.mktemp("forms")).build(SOURCE, "-O0")


def generated_c(shop, content):
    done = shop.pl7c("--emit-c", shop.write("a.st", content).name)
    assert (done.returncode, done.stderr) == (0, "")
    return [line for line in done.stdout.splitlines() if "fingerprint" not in line]


@pytest.mark.parametrize("form", FORMS)
def test_a_source_in_any_form_is_the_same_program(shop, form):
    if form in RESPELT:
        built = shop.build(shop.write("a.st", FORMS[form](SOURCE)), "-O0")
        assert shop.expect(built, SCENARIO).lower() == PRINTED
    else:
        assert generated_c(shop, FORMS[form](SOURCE)) == generated_c(shop, SOURCE)


@pytest.mark.parametrize("is_piped", [False, True])
@pytest.mark.parametrize("form", FORMS)
def test_a_scenario_in_any_form_runs_the_same(shop, plc, form, is_piped):
    content = FORMS[form](SCENARIO)
    process = shop.start(plc, "--scenario", "-" if is_piped else shop.write("a.scn", content), encoding=None)
    printed, errors = process.communicate(content if is_piped else b"", timeout=60)
    assert (process.returncode, errors, printed.decode().lower()) == (0, b"", PRINTED)


@pytest.mark.parametrize("line, named", [
    ("set %MW0 = –5", "– (U+2013)"),
    ("set %MB40:4 = ‘a’", "‘ (U+2018)"),
    ("set %MF0 = 1,5", "decimal comma"),
])
def test_a_scenario_names_a_typographic_character(shop, plc, line, named):
    done = shop.play(plc, f"scan\n{line}\n")
    assert done.returncode == 2 and ":2:" in done.stderr and named in done.stderr


@pytest.mark.parametrize("name, content, reason", [
    ("a.st", b"", "is empty"),
    ("a.st", b"\xef\xbb\xbf \r\n\t\r\n", "is empty"),
    ("a.st", b"\x7fELF\2\1\1" + bytes(64), "binary"),
    ("a.st", bytes(range(1, 26)) * 8, "binary"),
    ("a.st", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "binary"),
    ("a.st", b"SET %M0;\0SET %M1;", "binary"),
    ("PRESS.STX", b"\xd0\xcf\x11\xe0" + bytes(64), "export the application as a .FEF"),
    ("folder/a.st", b"SET %M0;", "folder"),
])
def test_what_is_not_a_source_gets_one_line(shop, name, content, reason):
    shop.write(name, content)
    given = name.split("/")[0]
    done = shop.pl7c("--check", given)
    assert done.returncode == 2 and done.stderr.count("\n") == 1
    assert done.stderr.startswith(f"pl7c: error: {given} ") and reason in done.stderr[13 + len(given):]


@pytest.mark.parametrize("name", ["absent.st", "loop.st", "a.st/b.st"])
def test_an_unreadable_path_gets_one_line(shop, name):
    shop.write("a.st", "SET %M0;")
    os.symlink("loop.st", shop.folder / "loop.st")
    done = shop.pl7c("--check", name)
    assert done.returncode == 2 and done.stderr.count("\n") == 1
    assert done.stderr.startswith(f"pl7c: error: {name} cannot be read: ")
