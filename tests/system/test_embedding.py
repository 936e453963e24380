"""C on both sides: the public API, I/O drivers, and functions that PL7 calls."""

import pytest

from deployment import SANITIZERS, environment, install, make_example
from harness import ROOT, Workshop, require, run, succeed

INCLUDE = ROOT / "runtime/include"

PROGRAM = """
CONFIGURATION TASK MAST (INTERVAL := t#20ms); NB_ARCHIVE_WORDS := 100; END_CONFIGURATION
VAR Button AT %I1.0; Speed AT %MW1 := 7; %TM0 (TB := 10ms, P := 10); Level : REAL; END_VAR
SECTION Main
  INC %MW0;
  IF Button THEN START %TM0; END_IF;
  %Q2.0 := %TM0.Q;
  %QW4.0 := %IW3.0 + 1;
  Level := %MF10 * 2.0;
  IF %S1 THEN INC %MW2; END_IF;
  IF %M0 THEN HALT; END_IF;
  IF %M1 THEN WRITE_PCMCIA(99, 1, 1, %MW9); END_IF;
  READ_PCMCIA(99, 1, 3, %MW9);
  WHILE %M2 DO %M3 := TRUE; END_WHILE;
END_SECTION
EVENT EVT1 (TRIGGER := RE %I1.1) INC %MW4; END_EVENT
"""

PRELUDE = """
#include <pl7/pl7.h>
#include <assert.h>
#include <string.h>
static pl7_object object;
static const pl7_object *at(const char *name) { assert(pl7_find(name, &object)); return &object; }
#define GET(name) pl7_get(at(name), 0)
#define SET(name, value) assert(pl7_set(at(name), 0, value))
unsigned char state[1 << 18];
pl7_time fake_now;
pl7_time racing_clock(void) { pl7_interrupt(); return fake_now += 100; }
"""

API = {
    "scans run when they are due": """
        pl7_start(1000);
        assert(pl7_get_mode() == PL7_RUN && GET("%S0") && GET("Speed") == 7);
        assert(pl7_run(1000) == 1020 && pl7_run(1019) == 1020 && GET("%MW0") == 1);
        assert(pl7_run(1095) == 1100 && GET("%MW0") == 2);""",
    "inputs and outputs are wires": """
        pl7_start(0);
        SET("button", 1), SET("%IW3.0", -5);
        assert(!GET("Button"));
        for (pl7_time now = 0; now < 100;)
            now = pl7_run(now);
        assert(GET("Button") && GET("%QW4.0") == -4 && !GET("%Q2.0") && GET("%TM0.V") == 8);
        pl7_run(100);
        assert(GET("%Q2.0"));
        pl7_stop();
        assert(pl7_get_mode() == PL7_STOP && !GET("%Q2.0") && !GET("%QW4.0"));
        pl7_run(120), pl7_resume(), pl7_run(140);
        assert(GET("%Q2.0") && GET("%MW0") == 7);""",
    "objects have types and bounds": """
        pl7_start(0);
        assert(at("%MD20:2")->type == PL7_DWORD && object.count == 2 && pl7_set(&object, 1, 0x12348001));
        assert(!pl7_set(&object, 2, 1) && !pl7_set(&object, -1, 1) && !pl7_get(&object, 2));
        assert(GET("%MW22") == -32767 && GET("%MB47") == 0x12 && GET("%MW22:X15") == 1);
        assert(!pl7_set(at("%S11"), 0, 1) && !pl7_set(at("Level"), 0, 1) && !pl7_set_real(at("%MW0"), 0, 1));
        assert(pl7_set_real(at("%MF10"), 0, 1.25F));
        pl7_run(0);
        assert(pl7_get_real(at("Level"), 0) == 2.5F);
        const char *wrong[] = {"", "Nothing", "%MW32768", "%I9.0", "%MW0 x", "%TM0.Z"};
        for (int rank = 0; rank < 6; rank++)
            assert(!pl7_find(wrong[rank], &object) && !pl7_set(&object, 0, 1) && !pl7_get(&object, 0));""",
    "only an edge after the start is an event": """
        SET("%I1.1", 1);
        pl7_start(0), pl7_run(0);
        assert(GET("%I1.1") && GET("%MW4") == 0);
        SET("%I1.1", 0), SET("%I1.1", 1);
        assert(pl7_run(5) == 20 && GET("%MW4") == 1 && GET("%MW0") == 1);""",
    "only a start leaves HALT": """
        pl7_start(0), SET("%M0", 1), pl7_run(0), pl7_resume();
        assert(pl7_get_mode() == PL7_HALT && !GET("%QW4.0"));
        pl7_start(50), pl7_run(50);
        assert(pl7_get_mode() == PL7_RUN && GET("%MW0") == 1);""",
    "the watchdog uses the clock": """
        pl7_set_clock(racing_clock), pl7_start(0), SET("%M2", 1), pl7_interrupt(), pl7_run(0);
        assert(pl7_get_mode() == PL7_HALT && GET("%S11"));""",
    "the calendar runs on from where it is set": """
        pl7_start(0), pl7_set_calendar(1101317563000), pl7_run(2000);
        assert(GET("%SW50") == 0x4500 && GET("%SW51") == 0x1732 && GET("%SW53") == 0x2004);""",
    "a state holds memory, timers and cards": """
        pl7_start(0), SET("Button", 1), SET("Speed", 42), SET("%M1", 1), pl7_run(0), SET("%M1", 0), pl7_run(60);
        const size_t most = pl7_save(NULL, 0), size = pl7_save(state, sizeof state);
        assert(size < most && most < sizeof state);
        pl7_start(100), SET("%M1", 1), pl7_run(100);
        assert(GET("%MW3") == 7);
        assert(pl7_restore(state, sizeof state, 5) == PL7_RESTORED_WARM && pl7_run(5) == 25);
        assert(GET("%MW0") == 3 && GET("%MW2") == 1 && GET("%MW3") == 42 && GET("%TM0.V") == 6);""",
    "a small buffer is not overrun": """
        pl7_start(0);
        const size_t size = pl7_save(state, sizeof state);
        for (size_t room = 0; room < size; room++) {
            memset(state, 0xEE, size);
            assert(pl7_save(state, room) == size);
            for (size_t rank = room; rank < size; rank++)
                assert(state[rank] == 0xEE);
        }""",
    "any damage gives a cold start": """
        pl7_start(0), SET("Speed", 42), pl7_run(0);
        const size_t size = pl7_save(state, sizeof state);
        for (size_t rank = 0; rank < size; rank++) {
            assert(pl7_restore(state, rank, 0) == PL7_RESTORED_NOTHING);
            state[rank] ^= 1;
            assert(pl7_restore(state, size, 0) == PL7_RESTORED_NOTHING && GET("Speed") == 7 && GET("%S0"));
            state[rank] ^= 1;
        }
        assert(pl7_restore(NULL, 0, 0) == PL7_RESTORED_NOTHING && pl7_get_mode() == PL7_RUN);""",
}


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    shop = Workshop(tmp_path_factory.mktemp("api"))
    cases = "".join(f'if (!strcmp(arguments[1], "{name}")) {{{body}\nreturn 0; }}\n' for name, body in API.items())
    shop.write("main.c", f"{PRELUDE}int main(int count, char **arguments) {{\n{cases}return count; }}")
    succeed("gcc", *SANITIZERS, "-I", INCLUDE, "main.c", shop.build(PROGRAM, "-c", name="plc.o"), "-o", "api",
            cwd=shop.folder)
    return shop.folder / "api"


@pytest.mark.parametrize("case", API)
def test_api(api, case):
    succeed(api, case)


@pytest.mark.parametrize("compiler, language, standard", [("gcc", "c", "c99"), ("g++", "c++", "c++11")])
def test_the_header_stands_alone(compiler, language, standard):
    require(compiler)
    succeed(compiler, "-x", language, f"-std={standard}", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsyntax-only",
            INCLUDE / "pl7/pl7.h")


def test_an_object_has_no_main_and_no_names_but_its_own(shop):
    names = succeed("nm", "-gj", "--defined-only", shop.build(PROGRAM, "-c", name="plc.o")).stdout.split()
    assert [name for name in names if not name.startswith(("pl7_", "PL7_", "__odr_asan"))] == ["PLC"]


def test_an_object_cannot_have_services(shop):
    done = shop.pl7c(shop.write("a.st", "INC %MW0;"), "-c", "--with=modbus")
    assert done.returncode == 2 and "--with does not go with -c" in done.stderr


def test_the_embedding_example_with_pkg_config(shop):
    require("pkg-config")
    root = shop.folder / "staged"
    pl7c = install(root)
    settings = environment(PKG_CONFIG_SYSROOT_DIR=root, PKG_CONFIG_LIBDIR=next(root.rglob("pl7c.pc")).parent)
    flags = f"LDFLAGS={' '.join(SANITIZERS)} -Werror"
    belt = ["   0 ms: the belt starts", "1400 ms: the belt stops", "2400 ms: the belt starts",
            "3900 ms: the belt stops", "4900 ms: the belt starts"]
    first = make_example(shop, "embed", "run", flags, pl7c=pl7c, env=settings).stdout.splitlines()
    assert first == ["cold start", *belt, "6 boxes so far"]

    # The same from emitted C, where the runtime comes from pkg-config's library.
    folder = shop.folder / "embed"
    succeed(pl7c, "--emit-c", "conveyor.st", "-o", "conveyor.c", cwd=folder)
    found = succeed("pkg-config", "--cflags", "--libs", "pl7c", env=settings).stdout.split()
    succeed("gcc", *SANITIZERS, "main.c", "conveyor.c", *found, "-o", "emitted", cwd=folder)
    assert succeed("./emitted", cwd=folder).stdout.splitlines() == ["warm restart", *belt, "12 boxes so far"]


def test_the_driver_example_settles_at_its_setpoint(shop):
    assert make_example(shop, "driver", "run").stdout == "the oven is at 180 degrees, with its heater at 0%\n"
    # An error of 10 degrees: 2 * 10 percent at once, and 2 * 10 percent more a second.
    shop.expect(shop.folder / "driver/oven", "set Door_closed = 1\nset Thermocouple = 1700\nrun 1s\nexpect Heater = 400")


DRIVER = """
#include <pl7/pl7.h>
#include <stdio.h>
#include <stdlib.h>
static pl7_object input, trigger, output;
static int reads;
static bool begin(void) {
    printf("open ");
    return !getenv("BROKEN") && pl7_find("%IW3.0", &input) && pl7_find("%I1.1", &trigger) && pl7_find("%QW4.0", &output);
}
static void get(void) { pl7_set(&input, 0, 10 * reads++), pl7_set(&trigger, 0, 1); }
static void put(void) { printf("%d ", pl7_get(&output, 0)); }
static void end(void) { printf("close"); }
const pl7_driver pl7_io_driver = {begin, get, put, end};
"""
DRIVEN = "SECTION Main %QW4.0 := %IW3.0 + %MW0; END_SECTION EVENT EVT1 (TRIGGER := RE %I1.1) INC %MW0; END_EVENT"


@pytest.mark.parametrize("inputs", [["driver.c"], ["driver.o"], ["libdriver.a"], ["-L.", "-ldriver"]], ids=" ".join)
def test_a_driver_is_linked_in_and_called_around_each_cycle(shop, inputs):
    """Its trigger is on from the start, which is no event."""
    succeed("gcc", "-I", INCLUDE, "-c", shop.write("driver.c", DRIVER), cwd=shop.folder)
    succeed("ar", "rcs", "libdriver.a", "driver.o", cwd=shop.folder)
    assert succeed(shop.build(DRIVEN, *inputs), "--scans", "3").stdout == "open 10 20 30 0 close"


def test_a_driver_that_fails_ends_the_executable_and_a_scenario_needs_none(shop):
    plc = shop.build(DRIVEN, shop.write("driver.c", DRIVER))
    done = run(plc, "--state", "kept", cwd=shop.folder, env=environment(BROKEN=1))
    assert (done.returncode, done.stdout) == (2, "open ") and "driver could not be opened" in done.stderr
    assert not list((shop.folder / "kept").iterdir())
    assert shop.expect(plc, "scan 3") == ""


@pytest.mark.parametrize("flags", [[], ["-O0"]])
def test_every_kind_of_parameter(shop, flags):
    shop.write("functions.c", """
        #define _GNU_SOURCE
        #include <pl7/pl7.h>
        #include <math.h>
        #include <string.h>
        int32_t pl7_user_values(uint8_t bit, int16_t word, int32_t dword, float real) {
            return bit + word + dword + (int32_t)cbrtf(real) + OFFSET;
        }
        void pl7_user_places(uint8_t *bit, int16_t *word, int32_t *dword, float *real, int16_t *out) {
            *bit = !*bit, *word += 1, *dword *= 2, *real /= 2, *out = 9;
        }
        int16_t pl7_user_tables(const uint8_t *text, int32_t length, const pl7_real *reals, int32_t real_count,
                                pl7_dword *dwords, int32_t dword_count, uint8_t *bits, uint8_t *history,
                                int32_t bit_count) {
            dwords[dword_count - 1] = (int32_t)reals[real_count - 1];
            if (history)
                history[bit_count - 1] = bits[bit_count - 1];
            bits[bit_count - 1] = 1;
            return (int16_t)((const uint8_t *)memrchr(text, 'c', (size_t)length) - text);
        }
        uint8_t pl7_user_toggle(void) {
            static uint8_t value;
            return value ^= 1;
        }""")
    plc = shop.build("""
        FUNCTION Values : DWORD VAR_INPUT b : BOOL; w : WORD; d : DWORD; r : REAL; END_VAR END_FUNCTION
        FUNCTION Places
          VAR_IN_OUT b : BOOL; w : WORD; d : DWORD; r : REAL; END_VAR VAR_OUTPUT o : WORD; END_VAR
        END_FUNCTION
        FUNCTION Tables : WORD
          VAR_INPUT s : STRING; r : AR_R; END_VAR VAR_IN_OUT d : AR_D[2]; x : AR_X; END_VAR
        END_FUNCTION
        FUNCTION Toggle : BOOL END_FUNCTION
        FUNCTION Unused : WORD END_FUNCTION
        %MD0 := Values(TRUE, -20, 70000, %MF51);
        Places(%M0, %MW2, %MD3, %MF5, %MW7);
        %MW8 := Tables('abcd', %MF11:2, %MD21:3, %M10:4);
        %M1 := RE %M0;
        %M2 := RE %M13;
        %M3 := Toggle() AND NOT Toggle();
        """, "functions.c", "-DOFFSET=100", "-lm", *flags)
    shop.expect(plc, """set %MF51 = 30.0\nset %MD3 = 40000\nset %MF5 = 3.0\nset %MF13 = 6.0\nscan
        expect %MD0 = 70084\nexpect %MW2 = 1\nexpect %MD3 = 80000\nexpect %MF5 = 1.5\nexpect %MW7:2 = 9 2
        expect %MD21:3 = 0 0 6\nexpect %M0:4 = 1 1 1 1\nscan\nexpect %M0:4 = 0 0 0 1""")


PID = "FUNCTION Pid : WORD VAR_INPUT Error : WORD; END_VAR END_FUNCTION\n%MW0 := Pid(%MW1);"


@pytest.mark.parametrize("language", ["C", "fr"])
def test_a_missing_function_is_an_error_at_its_declaration(shop, language):
    shop.write("a.st", PID)
    shop.write("a.c", "int pl7_user_pid2(void) { return 0; }")
    done = shop.pl7c("a.st", "a.c", env=environment(LC_ALL="C.UTF-8", LANGUAGE=language))
    assert done.returncode == 1 and done.stderr.startswith("a.st:1:10: error: ") and "pl7_user_pid" in done.stderr
    assert not (shop.folder / "plc").exists()


@pytest.mark.parametrize("code, said", [
    ("short helper(void); short pl7_user_pid(short error) { return error + helper(); }", "helper"),
    ("float pl7_user_pid(float error) { return error; }", "conflicting types"),
    ("short pl7_user_pid(short error) { return error }", "a.c could not be compiled"),
])
def test_a_fault_of_the_c_is_not_blamed_on_the_program(shop, code, said):
    done = shop.pl7c(shop.write("a.st", PID), shop.write("a.c", code).name)
    assert done.returncode == 2 and said in done.stderr and "is declared, but" not in done.stderr


SPOILT_GAIN = """
CONFIGURATION TASK MAST (TMAX := 30s); TASK FAST (INTERVAL := 100ms, TMAX := 30s); END_CONFIGURATION
SECTION Adding %MF2 := 2.0; %MF4 := 0.0; FOR %MW0 := 1 TO 20 DO %MF4 := %MF4 + %MF2 * 0.5; END_FOR; END_SECTION
SECTION Spoiling (TASK := FAST) IF %MW0 > 5 AND %MW0 < 20 AND %MW1 = 0 THEN %MW1 := %MW0; %MD2 := 1; END_IF; END_SECTION
"""


def test_a_loop_checks_a_float_that_fast_has_written_meanwhile(shop):
    """A denormal counts as 0 and sets %SW17:X1. FAST sees the number of the pass that is to come."""
    shop.write("main.c", PRELUDE + """int main(void) {
        pl7_start(0), pl7_run(0), pl7_set_clock(racing_clock), pl7_interrupt(), pl7_run(10);
        const float passes = (float)GET("%MW1") - 1;
        assert(passes >= 5 && pl7_get_real(at("%MF4"), 0) == passes && GET("%SW17") == 2);
    }""")
    succeed("gcc", *SANITIZERS, "-I", INCLUDE, "main.c", shop.build(SPOILT_GAIN, "-c", name="plc.o"), "-lm", "-o", "api",
            cwd=shop.folder)
    succeed(shop.folder / "api")
