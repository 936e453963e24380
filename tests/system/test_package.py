"""The Debian package, made from the build as it is, and the completion for bash."""

import gzip
import re

import pytest

from deployment import environment
from harness import BUILD, PL7C, ROOT, require, run, succeed

pytestmark = pytest.mark.project
COMPLETION = ROOT / "compiler/package/pl7c.bash"


def make_package(folder):
    require("dpkg-shlibdeps")
    folder.mkdir()
    settings = environment(DEBFULLNAME="R&D / Tests", DEBEMAIL="tests@pl7c.invalid", DPKG_DEB_COMPRESSOR_LEVEL=0)
    succeed("make", "-C", BUILD, "deb", f"DEB_DIR={folder}", env=settings, umask=0o077)
    return next(folder.glob("pl7c_*.deb"))


def test_the_package_is_sound_and_whole_and_its_compiler_works(shop):
    package = make_package(shop.folder / "a folder")
    fields = dict(re.findall(r"^(\S+): (.*)", succeed("dpkg-deb", "--field", package).stdout, re.M))
    assert fields["Maintainer"] == "R&D / Tests <tests@pl7c.invalid>"
    assert succeed(PL7C, "--version").stdout == f"pl7c {fields['Version']}\n"
    assert {"libc6", "libexpat1", "libjansson4", "libc6-dev"} <= set(re.findall(r"[^\s,]+", fields["Depends"]))
    assert {"libmodbus-dev", "libmicrohttpd-dev", "make"} <= set(fields["Recommends"].split(", "))
    require("lintian")
    succeed("lintian", "--no-cfg", "--fail-on", "error", package)

    succeed("dpkg-deb", "--extract", package, shop.folder)
    usr = shop.folder / "usr"
    doc = usr / "share/doc/pl7c"
    for page in (ROOT / "man").iterdir():
        packed = usr / f"share/man/man{page.suffix[1:]}/{page.name}.gz"
        assert gzip.decompress(packed.read_bytes()) == page.read_bytes()
    assert (usr / "share/bash-completion/completions/pl7c").read_text() == COMPLETION.read_text()
    assert next(usr.glob("lib/*/pkgconfig/pl7c.pc")).read_text().startswith("prefix=/usr\n")
    for pattern in ("docs/*", "examples/systemd/*", "examples/*/*.st", "examples/*/*.c", "examples/*/Makefile"):
        assert {path.relative_to(doc) for path in doc.glob(pattern)} == {
            path.relative_to(ROOT) for path in ROOT.glob(pattern)}
    links = [page.parent / target for page in doc.rglob("*.md")
             for target in re.findall(r"\]\(([\w./-]+)[#)]", page.read_text())]
    assert links and [link for link in links if not link.exists()] == []

    made = succeed("make", f"PL7C={usr}/bin/pl7c -v", "bottling.test", cwd=doc / "examples")
    assert "bottling: passed" in made.stdout
    assert f"{usr}/bin/../lib/libpl7rt.a" in made.stderr and f"{usr}/bin/../share/pl7c/runtime" in made.stderr


def test_a_build_with_another_layout_is_not_packed():
    done = run("make", "-C", BUILD, "-o", "all", "deb", "libdir=/opt/libraries")
    assert done.returncode and "no folder given but --prefix" in done.stderr


def completed(shop, keys):
    """The arguments on the line of an interactive bash, once these keys have been typed after pl7c."""
    to_start, settings = "\x01", environment(PATH=f"{PL7C.parent}:/usr/bin:/bin", INPUTRC="/dev/null", HISTFILE="")
    typed = f". '{COMPLETION}'\npl7c {keys}{to_start}echo \n"
    done = succeed("bash", "--norc", "-i", input=typed, cwd=shop.folder, env=settings, start_new_session=True)
    return done.stdout.split()[1:]


def test_every_option_of_the_help_is_completed(shop):
    insert_all = "\x1b*"
    offered = {word.rstrip("=") for word in completed(shop, f"-{insert_all}")}
    listed = " ".join(re.findall(r"^  (-.*?)(?:  |$)", succeed(PL7C, "--help").stdout, re.M))
    assert {word for word in offered if word[:2] == "--"} == set(re.findall(r"--[a-z-]+", listed))
    assert {"-o", "-c", "-g", "-l", "-Os", "-Wall", "-Werror", "-Wno-"} <= offered and "-WNAME" not in offered


@pytest.mark.parametrize("keys, line", [
    ("--dia\tm\t", "--dialect=m221"),
    ("--dialect pc\t", "--dialect pc3000"),
    ("--dialect=pl\t", "--dialect=pl7"),
    ("--dump=l\t--color=au\t", "--dump=lowered --color=auto"),
    ("--with=modbus,m\tn\t", "--with=modbus,monitor"),
    ("--with=\tu\t", "--with=unite"),
    ("--cc=dirnam\t", "--cc=dirname"),
    ("--check pu\t-o pu\t", "--check pump.st -o pump.st"),
    ("--run pump.st -- --dia\t", "--run pump.st -- --dia"),
])
def test_values_and_files_are_completed(shop, keys, line):
    shop.write("pump.st", "")
    assert completed(shop, keys) == line.split()


def test_the_installed_cross_compilers_are_completed(shop):
    require("aarch64-linux-gnu-gcc")
    assert completed(shop, "--target=aarch64-l\t") == ["--target=aarch64-linux-gnu"]
