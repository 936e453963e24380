"""How diagnostics are shown: place, excerpt, caret, order, colour and exit status."""

import os
import pty
import re
import subprocess

import pytest

from harness import PL7C, ROOT
from messages import messages_of, only_message

ESCAPE = "\x1b["


def test_the_excerpt_underlines_the_mistake(shop):
    shop.write("a.st", "SET %M0;\n%M1 := Pump;\n")
    assert shop.pl7c("--check", "a.st").stderr == (
        "a.st:2:8: error: Pump is not declared\n"
        "%M1 := Pump;\n"
        "       ^~~~\n")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_columns_count_characters_and_the_caret_keeps_the_tabs(shop, encoding):
    shop.write("a.st", "\t(* été *)\t%M1 := Arrêt;\r\n".encode(encoding))
    done = shop.pl7c("--check", "a.st")
    assert only_message(done).column == 19
    assert done.stderr.split("\n")[1:3] == ["\t(* été *)\t%M1 := Arrêt;", "\t         \t       ^~~~~"]


def test_columns_of_several_mistakes_on_a_line(shop):
    line = "%M0 := Aé; %M1 := Böö; %M2 := C;"
    shop.write("a.st", f"{line}\n%M3 := D;\n")
    assert [message[1:3] for message in messages_of(shop.pl7c("--check", "a.st"))] == \
        [(1, line.index(name) + 1) for name in "ABC"] + [(2, 8)]


def test_a_long_line_is_cut_around_the_mistake(shop):
    shop.write("a.st", "SET %M0; " * 1000 + "SET Pump; " + "SET %M0; " * 1000)
    done = shop.pl7c("--check", "a.st")
    _, excerpt, caret = done.stderr.splitlines()
    assert only_message(done).column == 9005
    assert len(excerpt) < 220 and excerpt[caret.index("^"):].startswith("Pump;")


def test_control_characters_do_not_reach_the_terminal(shop):
    shop.write("a.st", "SET Pump; (* \x1b[2J *)\n")
    done = shop.pl7c("--check", "a.st")
    assert "(* ?[2J *)" in done.stderr and "\x1b" not in done.stderr


def test_files_are_reported_in_order_and_name_each_other(shop):
    shop.write("b.st", "VAR Pump AT %Q2.0; END_VAR\nSET Valve;\n")
    shop.write("a.st", "%M0 = 1;\nVAR Pump AT %Q2.1; END_VAR\n")
    messages = messages_of(shop.pl7c("--check", "b.st", "a.st"))
    assert [message[:2] for message in messages] == [("b.st", 2), ("a.st", 1), ("a.st", 2)]
    assert "line 1 of b.st" in messages[2].text


def test_a_lost_outline_keeps_the_errors_of_other_files(shop):
    shop.write("a.st", "%M0 = 1;\n")
    shop.write("b.st", "Pump AT %Q2.0;\nEND_VAR\n")
    assert [message[:2] for message in messages_of(shop.pl7c("--check", "a.st", "b.st"))] == \
        [("a.st", 1), ("b.st", 2)]


@pytest.mark.parametrize("flags, kinds, status", [
    (["-Wall"], ["warning", "warning"], 0),
    (["-Wall", "-w"], [], 0),
    (["-Wall", "-Werror"], ["error", "error"], 1),
    (["-Wall", "-Werror", "-Wno-error=overlap"], ["error", "warning"], 1),
    (["-Woverlap"], ["warning"], 0),
    (["-Wno-overlap", "-Wall"], ["warning"], 0),
])
def test_warning_options(shop, flags, kinds, status):
    shop.write("a.st", "START %TM0;\n%MD0 := %MD1;\n")
    done = shop.pl7c("--emit-c", "a.st", "-o", "a.c", *flags)
    assert ([message.kind for message in messages_of(done)], done.returncode) == (kinds, status)
    assert (shop.folder / "a.c").exists() == (status == 0)


def test_a_misspelt_warning_is_refused(shop):
    done = shop.pl7c("--check", shop.write("a.st", "SET %M0;"), "-Wno-doublecoil")
    assert done.returncode == 2 and "did you mean double-coil?" in done.stderr


def test_the_docs_list_every_warning():
    source = (ROOT / "compiler/support/diagnostics.c").read_text()
    names = re.findall(r'"([a-z-]+)"', re.search(r"WARNING_NAMES\[\] = \{(.*?)\}", source, re.DOTALL)[1])
    page = (ROOT / "docs/diagnostics.md").read_text(encoding="utf-8")
    assert re.findall(r"^\| `([a-z-]+)` \| (?:on|`-Wall`) \|", page, re.MULTILINE) == names


def at_a_terminal(shop, flags, environment):
    master, slave = pty.openpty()
    try:
        subprocess.run([PL7C, "--check", "a.st", *flags], stderr=slave, cwd=shop.folder, timeout=60,
                       env={**os.environ, "TERM": "xterm", **environment})
        os.write(slave, b"THE END")
        shown = b""
        while not shown.endswith(b"THE END"):
            shown += os.read(master, 4096)
        return shown.decode().removesuffix("THE END").replace("\r\n", "\n")
    finally:
        os.close(master)
        os.close(slave)


@pytest.mark.parametrize("flags, environment, is_coloured", [
    ([], {}, True),
    ([], {"NO_COLOR": "1"}, False),
    ([], {"NO_COLOR": ""}, True),
    ([], {"TERM": "dumb"}, False),
    (["--color=never"], {}, False),
    (["--color=always"], {"NO_COLOR": "1"}, True),
])
def test_colour(shop, flags, environment, is_coloured):
    shop.write("a.st", "SET Pump;\n")
    shown, piped = at_a_terminal(shop, flags, environment), shop.pl7c("--check", "a.st").stderr
    assert (ESCAPE in shown) == is_coloured
    assert "error" in piped and re.sub(r"\x1b\[[0-9;]*m", "", shown) == piped
