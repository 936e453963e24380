"""Code that guards its float operands must leave the same bits and flags as the model, however it is compiled."""

import platform
from pathlib import Path

import pytest

from harness import BUILD, IS_SANITIZED, QEMU, ROOT, emulator, require, succeed
from models.float_trials import draw_blocks, draw_loops, draw_traps, float_trial
from models.trial import seeds


@pytest.mark.parametrize("seed", seeds(1))
def test_stretches_agree_with_the_model(shop, seed):
    float_trial(seed).check_every_build(shop)


@pytest.mark.parametrize("seed", seeds(1))
def test_no_range_outlives_a_write_or_is_too_bold(shop, seed):
    float_trial(seed, draw_traps).check(shop)


@pytest.mark.parametrize("seed", seeds(1))
def test_clamps_and_blocks_agree_with_the_model(shop, seed):
    trial = float_trial(seed, draw_blocks)
    code = shop.build(trial.source, "--emit-c", name="plc.c").read_text()
    assert all(shape in code for shape in ("pl7_at_least(pl7_at_most(", "Sharing_with_checks(", " = pl7_code_Plain("))
    trial.check_every_build(shop)


@pytest.mark.parametrize("seed", seeds(1))
def test_loops_that_guard_once_agree_with_the_model(shop, seed):
    trial = float_trial(seed, draw_loops)
    assert "pl7_has_guarded()" in shop.build(trial.source, "--emit-c", name="plc.c").read_text()
    trial.check(shop)


@pytest.mark.parametrize("statement, is_guarded_once", [("{}", True), ("IF %MF0 > 0.0 THEN {} END_IF;", False)])
def test_a_divisor_that_is_tested_for_zero_does_not_slow_its_whole_loop(shop, statement, is_guarded_once):
    source = f"FOR %MW2 := 0 TO 9 DO {statement.format('%MF50[%MW2] := %MF10[%MW2] * %MF30[%MW2] / %MF0;')} END_FOR;"
    code = shop.build(source, "--emit-c", name="plc.c").read_text()
    assert "pl7_is_extreme_or_zero" in code and ("pl7_has_guarded()" in code) == is_guarded_once


@pytest.mark.cross
@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize("target", QEMU)
def test_stretches_agree_with_the_model_on_arm(shop, target, seed):
    emulator(target)
    trial = float_trial(-seed)
    trial.check_executable(shop, shop.build(trial.source, f"--target={target}"), target=target)


def can_fuse():
    return platform.machine() == "x86_64" and " fma " in Path("/proc/cpuinfo").read_text()


@pytest.mark.skipif(IS_SANITIZED, reason="it links the runtime with flags of its own")
@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_a_compiler_that_may_fuse_operations_changes_nothing(shop, compiler, seed):
    require(compiler)
    trial = float_trial(1000 + seed)
    source = shop.build(trial.source, "--emit-c", name="plc.c")
    assert "pl7_is_extreme" in source.read_text()
    succeed(compiler, "-O2", "-ffp-contract=fast", *["-mfma"] * can_fuse(), "-Wall", "-Wextra", "-Werror", "-I",
            ROOT / "runtime/include", source, BUILD / "runtime/libpl7rt.a", "-pthread", "-lm", "-o", "plc",
            cwd=shop.folder)
    trial.check_executable(shop, shop.folder / "plc")
