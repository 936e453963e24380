"""Other toolchains, and the cache of runtimes that are built for them."""

import shutil

import pytest

from deployment import environment, install
from harness import PL7C, QEMU, emulator, require, succeed

PROGRAM = "%MF0 := %MF2 * %MF4; INC %MW10;"
SCENARIO = "set %MF2:2 = 1.0E-20 1.0E-20\nscan 3\nexpect %MW10 = 3\nexpect %S18 = 1"
MACHINES = {"arm-linux-gnueabihf": 40, "aarch64-linux-gnu": 183}


def write_script(shop, name, text):
    path = shop.write(name, f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    return install(tmp_path_factory.mktemp("staged") / "an installation")


@pytest.mark.cross
@pytest.mark.parametrize("is_static", [False, True])
@pytest.mark.parametrize("target", QEMU)
def test_an_executable_for_arm_linux(shop, target, is_static):
    prefix = emulator(target)[:1 if is_static else None]
    shop.write("plc.st", PROGRAM)
    done = shop.pl7c("plc.st", f"--target={target}", *["--static"] * is_static, env=environment(CC="false"))
    assert (done.returncode, done.stderr) == (0, "")
    plc = shop.folder / "plc"
    assert plc.read_bytes()[18] == MACHINES[target]
    libraries = [line.split("[")[1] for line in succeed("readelf", "-d", plc).stdout.splitlines() if "NEEDED" in line]
    assert bool(libraries) != is_static and all(name.startswith(("libc.", "libm.", "ld-")) for name in libraries)
    succeed(*prefix, plc, "--scenario", "-", input=SCENARIO)
    succeed(*prefix, plc, "--scans", "3", "--state", "kept", cwd=shop.folder)
    succeed(*prefix, plc, "--scenario", "-", "--state", "kept", input="expect %MW10 = 3", cwd=shop.folder)


@pytest.mark.cross
def test_a_32_bit_executable_reads_a_64_bit_clock(shop):
    emulator("arm-linux-gnueabihf")
    symbols = succeed("readelf", "-sW", shop.build(PROGRAM, "--target=arm-linux-gnueabihf")).stdout
    assert "__clock_gettime64" in symbols and " clock_gettime@" not in symbols


@pytest.mark.cross
def test_first_use_under_make_j_builds_the_runtime_once(shop, installed):
    target = "aarch64-linux-gnu"
    emulator(target)
    names = [f"plc{number}" for number in range(4)]
    shop.write("my program.st", PROGRAM)
    shop.write("Makefile", f"{' '.join(names)}:\n\t+'{installed}' -v --target={target} 'my program.st' -o $@\n")
    for folder in ("a cache", "temporary files"):
        (shop.folder / folder).mkdir()
    settings = environment(XDG_CACHE_HOME=shop.folder / "a cache", TMPDIR=shop.folder / "temporary files", CFLAGS="-O0")
    said = succeed("make", "-j4", *names, cwd=shop.folder, env=settings).stderr
    assert said.count("core/tasks.c") == 1 and "an installation" in said
    assert [path.name for path in (shop.folder / "a cache").glob("pl7c/*/*")] == ["libpl7rt.a"]
    assert not list((shop.folder / "temporary files").iterdir())
    assert len({(shop.folder / name).read_bytes() for name in names}) == 1
    shop.expect(shop.folder / names[0], SCENARIO, target=target)
    assert "core/tasks.c" not in succeed("make", "-B", names[0], cwd=shop.folder, env=settings).stderr


def test_an_sdk_is_named_by_cc_and_cflags_and_cannot_make_arithmetic_inexact(shop, installed):
    """As Yocto's does, this CC carries flags of its own. Its folder's name must not pass for a target's."""
    compiler = write_script(shop, "the-elf sdk/gcc", 'echo "$*" >> "$0.log"; exec gcc "$@"')
    log = compiler.with_suffix(".log")
    shop.write("plc.st", PROGRAM)
    settings = environment(CC=f"'{compiler}' -DIN_CC", CFLAGS="-Ofast",
                           LDFLAGS="-Wl,-z,now", LDLIBS="-lrt", XDG_CACHE_HOME=shop.folder / "cache")
    succeed(installed, "plc.st", cwd=shop.folder, env=settings)
    shop.expect(shop.folder / "plc", SCENARIO)
    commands = [line for line in log.read_text().splitlines() if " -o " in line]
    assert all(line.startswith("-DIN_CC ") and " -Ofast " in line for line in commands)
    assert any("core/tasks.c" in line for line in commands)
    assert "-Wl,-z,now" in commands[-1] and "-lrt" in commands[-1]

    log.unlink()
    succeed(installed, "plc.st", f"--cc={settings['CC']}", cwd=shop.folder, env={**settings, "CC": "false"})
    assert "part-0.c" in log.read_text() and "core/tasks.c" not in log.read_text()


def hollow_compiler(shop, real, remark=""):
    """It answers questions as `real` does, but makes empty files, which is all that the cache needs."""
    return write_script(shop, "hollow", f"""case "$*" in *-print-prog-name=ar*) echo ar;;
        *probe.c*) exec {real} $HIDDEN_FLAGS "$@";;
        *) while [ "$1" != -o ]; do shift; done; : > "$2";; esac # {remark}""")


def test_other_flags_or_another_compiler_get_another_runtime(shop):
    compiler = hollow_compiler(shop, "gcc")
    shop.write("plc.st", PROGRAM)

    def runtimes_after_a_build(**settings):
        done = shop.pl7c("plc.st", f"--cc={compiler}", env=environment(XDG_CACHE_HOME="", HOME=shop.folder, **settings))
        assert done.returncode == 0, done.stderr
        return len(list(shop.folder.glob(".cache/pl7c/*/libpl7rt.a")))

    assert [runtimes_after_a_build(), runtimes_after_a_build(), runtimes_after_a_build(CFLAGS="-DA")] == [1, 1, 2]
    hollow_compiler(shop, "gcc", "upgraded")
    assert runtimes_after_a_build() == 3
    shutil.rmtree(shop.folder / ".cache")
    shop.write(".cache", "not a folder")
    assert runtimes_after_a_build() == 0


@pytest.mark.unsanitized
@pytest.mark.parametrize("real", ["gcc", "clang"])
def test_a_runtime_follows_what_the_command_does_not_show(shop, real):
    require(real)
    compiler, source = hollow_compiler(shop, real), shop.write("plc.st", PROGRAM)
    flags, header = shop.write("flags", "-g"), shop.write("include/poll.h", "#include_next <poll.h>\n")

    def is_built(folder=shop.folder, **settings):
        settings = environment(XDG_CACHE_HOME=shop.folder / "cache", CFLAGS=f"@{flags} -I{header.parent}", **settings)
        return "core/tasks.c" in succeed(PL7C, "-v", source, f"--cc={compiler}", cwd=folder, env=settings).stderr

    assert [is_built(), is_built(), is_built(header.parent)] == [True, False, False]
    flags.write_text("-g -fstack-protector-all")
    assert is_built()
    header.write_text("#include_next <poll.h>\n#define CHANGED\n")
    assert is_built()
    assert is_built(HIDDEN_FLAGS="-fno-plt")


@pytest.mark.parametrize("flags, advice", [
    (["--target=arm-linux-gnueabihf"], "package gcc-arm-linux-gnueabihf"),
    (["--target=aarch64-linux-gnu"], "package gcc-aarch64-linux-gnu"),
    (["--target=arm-none-eabi", "-c"], "package gcc-arm-none-eabi and libnewlib-arm-none-eabi"),
    (["--cc=poky-gcc -mthumb"], "poky-gcc was not found"),
])
def test_a_missing_compiler_is_named(shop, flags, advice):
    done = shop.pl7c(shop.write("plc.st", PROGRAM), *flags, env=environment(PATH=shop.folder))
    assert done.returncode == 2 and advice in done.stderr


@pytest.mark.parametrize("target, package", [("arm-linux-gnueabihf", "libc6-dev-armhf-cross"),
                                             ("aarch64-linux-gnu", "libc6-dev-arm64-cross"),
                                             ("arm-none-eabi", "libnewlib-arm-none-eabi")])
def test_a_missing_c_library_is_named(shop, target, package):
    write_script(shop, f"{target}-gcc", "echo 'fatal error: stdint.h: No such file or directory' >&2; exit 1")
    done = shop.pl7c(shop.write("plc.st", PROGRAM), f"--target={target}", "-c", env=environment(PATH=shop.folder))
    assert done.returncode == 2 and f"install the Debian package {package}" in done.stderr


def test_bad_cflags_are_the_toolchains_fault_and_leave_no_output(shop):
    done = shop.pl7c(shop.write("plc.st", PROGRAM), env=environment(CFLAGS="-mno-such-flag"))
    assert done.returncode == 2 and "-mno-such-flag" in done.stderr and not (shop.folder / "plc").exists()
