"""What a user gets from the release archive, with the source tree deleted after make install."""

import os
import shutil

import pytest

from harness import BUILD, ROOT, emulator, require_header, run, succeed

pytestmark = pytest.mark.project


def test_the_installed_compiler_works_alone(shop):
    require_header("modbus/modbus.h")
    require_header("microhttpd.h")
    tree, prefix, jobs = shop.folder / "tree", shop.folder / "prefix", f"-j{os.cpu_count()}"
    succeed("make", "-C", BUILD, "distdir", f"distdir={tree}")
    succeed("./configure", f"--prefix={prefix}", "CFLAGS=-O0", cwd=tree)
    succeed("make", jobs, "install", cwd=tree, timeout=900)
    examples = shutil.move(tree / "examples", shop.folder / "elsewhere")
    shutil.rmtree(tree)

    environment = {**os.environ, "PATH": f"{prefix}/bin:{os.environ['PATH']}", "XDG_CACHE_HOME": str(shop.folder),
                   "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig"}
    assert "bottling: passed" in succeed("make", "test", cwd=examples, env=environment).stdout
    succeed("make", cwd=examples / "embed", env=environment)
    for flags, target in [(["--with=modbus,monitor"], None), (["--target=aarch64-linux-gnu"], "aarch64-linux-gnu")]:
        prefix_words = emulator(target)
        done = run(prefix / "bin/pl7c", "-v", *flags, "motor/motor.st", cwd=examples, env=environment)
        assert done.returncode == 0 and str(ROOT) not in done.stderr, done.stderr
        succeed(*prefix_words, "./plc", "--scenario", "motor/motor.scn", cwd=examples)
    for page in ("man/man1/pl7c.1", "man/man1/pl7c-plc.1", "man/man7/pl7.7", "doc/pl7c/language.md"):
        assert (prefix / "share" / page).stat().st_size
