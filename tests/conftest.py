"""Fixtures, and an environment that no setting of the developer's leaks into."""

import os
import signal

import pytest

from harness import BUILD, Workshop

for variable in ("CC", "CFLAGS", "LDFLAGS", "LDLIBS", "MAKEFLAGS", "MAKELEVEL", "NO_COLOR", "PL7C_CACHE_SIZE"):
    os.environ.pop(variable, None)
os.environ["XDG_CACHE_HOME"] = str(BUILD / "tests" / "cache")
# A sanitizer's report must not pass for one of the product's own exit statuses.
os.environ["ASAN_OPTIONS"] = os.environ["UBSAN_OPTIONS"] = "exitcode=86"
# A shell starts a background job with these ignored, and a PLC would leave them so.
signal.signal(signal.SIGINT, signal.default_int_handler)
for number in (signal.SIGQUIT, signal.SIGHUP):
    signal.signal(number, signal.SIG_DFL)


@pytest.fixture
def shop(tmp_path):
    workshop = Workshop(tmp_path)
    yield workshop
    workshop.close()
