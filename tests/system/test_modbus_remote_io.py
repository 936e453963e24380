"""Remote I/O, against pymodbus."""

import select
import signal

import pytest

from harness import run, wait_for
from modbus_support import Line, compiled, pdu, receive_frame, registers, rig, tcp_frame  # noqa: F401

program = compiled(r"""
CONFIGURATION
  TASK MAST (INTERVAL := 2ms, TMAX := 30s);
  DEVICE Near (ADDRESS := './near', PERIOD := 5ms, TIMEOUT := 500ms);
  DEVICE Far (ADDRESS := './far', UNIT := 2, PERIOD := 5ms, TIMEOUT := 300ms, ON_LOSS := HOLD);
  REMOTE %I1.0:3 (DEVICE := Near, DISCRETE_INPUT := 10);
  REMOTE %I1.3 (DEVICE := Near, DISCRETE_INPUT := 13);
  REMOTE %I1.8 (DEVICE := Near, COIL := 100);
  REMOTE %Q2.0:3 (DEVICE := Near, COIL := 20);
  REMOTE %IW3.0:2 (DEVICE := Near, INPUT_REGISTER := 30);
  REMOTE %QW4.0:2 (DEVICE := Near, HOLDING_REGISTER := 40);
  REMOTE %IW105.0 (DEVICE := Far, HOLDING_REGISTER := 0);
  REMOTE %Q\0.2.34\0.0 (DEVICE := Far, COIL := 0);
END_CONFIGURATION
%Q2.0 := TRUE; %Q2.2 := %I1.0; %QW4.0 := 7; %QW4.1 := %IW3.1 - 1; %Q\0.2.34\0.0 := TRUE;
%M1 := %I1.3.ERR;
IF %M0 THEN HALT; END_IF;
""")


def start(rig, program, near, far, *options):
    return rig.plc(program, "--modbus-device", f"near={near}", f"--modbus-device=Far={far}", *options)


@pytest.fixture(params=["tcp", "rtu"])
def plant(request, rig, program):
    """A PLC, and one process that plays both its devices."""
    line = Line(rig.shop) if request.param == "rtu" else None
    device = rig.device(line and line.far, units=(1, 2))
    device.set("inputs", 10, [1, 0, 0, 1])
    device.set("registers", 30, [5, 65535])
    device.set("holding", 0, [9], unit=2)
    address = line.address if line else device.place
    plc = start(rig, program, address, address)
    plc.reaches("%IW105.0", 9)
    device.reaches("holding", 40, [7, 65534])
    return plc, device


def test_inputs_and_outputs(plant):
    plc, device = plant
    device.set("coils", 100, [1])
    plc.reaches("%I1.0:9", 1, 0, 0, 1, 0, 0, 0, 0, 1)
    plc.reaches("%IW3.0:2", 5, -1)
    device.reaches("coils", 19, [0, 1, 0, 1, 0])
    device.reaches("coils", 0, [1], unit=2)
    # The two ranges of discrete inputs share a request.
    assert {tuple(each) for each in device.requests()} == {(15, 20, 3), (16, 40, 2), (2, 10, 4), (1, 100, 1), (4, 30, 2)}
    plc.do("force %I1.0 = 0", "force %Q2.1 = 1")
    device.reaches("coils", 20, [1, 1, 0])


def test_a_killed_device_is_lost_and_found_again(rig, plant):
    plc, device = plant
    device.kill()
    plc.reaches("%I1.MOD.ERR", 1)
    plc.reaches("%I105.MOD.ERR", 1)
    plc.do("set %S16 = 1")
    plc.scans()
    for name in ("%I2.MOD.ERR", "%I3.MOD.ERR", "%I4.MOD.ERR", r"%I\0.2.34\0.MOD.ERR", "%M1"):
        assert plc.numbers(name) == [1], name
    for name in ("%S10", "%S16", "%S40", "%S41", "%S118", "%S119", "%I1.0", "%IW3.0"):
        assert plc.numbers(name) == [0], name
    assert (plc.numbers("%IW105.0"), plc.numbers("%S42"), plc.numbers("%SW130")) == ([9], [1], [~(1 << 34 % 16)])
    plc.do("restart cold")
    plc.scans()
    assert (plc.numbers("%S10"), plc.numbers("%I1.MOD.ERR")) == ([0], [1])

    device = rig.device(device.place, units=(1, 2))
    device.set("registers", 30, [6, 3])
    device.reaches("holding", 40, [7, 2])
    plc.reaches("%S10", 1)
    assert [plc.numbers(name) for name in ("%I1.MOD.ERR", "%M1", "%S16", "%S40:2", "%S118:2", "%SW130")] == [
        [0], [0], [0], [1, 1], [1, 1], [-1]]
    errors = plc.quit()[1]
    assert "the device Near is lost" in errors and "the device Near is back" in errors


def test_a_silent_device_leaves_the_other_working(plant):
    plc, device = plant
    device.mute(True, unit=2)
    plc.reaches("%I105.MOD.ERR", 1)
    device.set("registers", 31, [3])
    device.reaches("holding", 40, [7, 2])
    plc.reaches("%S40:2", 1, 0)
    device.mute(False, unit=2)
    plc.reaches("%S10", 1)


def test_a_lost_device_is_not_tried_in_every_round_of_its_line(rig, program):
    line = Line(rig.shop)
    device = rig.device(line.far, units=(1, 2))
    device.mute(True, unit=2)
    start(rig, program, line.address, line.address)
    device.reaches("holding", 40, [7, 65535])
    device.requests(), device.requests(unit=2)
    polls = []
    wait_for(lambda: polls.extend(device.requests()) or polls.count([4, 30, 2]) >= 30, "30 polls")
    assert len(device.requests(unit=2)) < polls.count([4, 30, 2]) / 2


def test_an_unplugged_line_is_opened_again(rig, program):
    line = Line(rig.shop)
    device = rig.device(line.far, units=(1, 2))
    plc = start(rig, program, line.address, line.address)
    plc.reaches("%S10", 1)
    line.unplug()
    device.kill()
    plc.reaches("%S10", 0)
    rig.device(Line(rig.shop).far, units=(1, 2))
    plc.reaches("%S10", 1)


def test_outputs_are_0_at_exit(plant):
    plc, device = plant
    device.reaches("coils", 0, [1], unit=2)
    plc.process.send_signal(signal.SIGTERM)
    assert plc.process.wait(30) == 0
    assert device.get("coils", 20, 3) + device.get("holding", 40, 2) + device.get("coils", 0, 1, unit=2) == [0] * 6


def one_device(address, declarations, code, options="PERIOD := 5ms, TIMEOUT := 20s"):
    return f"""CONFIGURATION TASK MAST (TMAX := 30s); DEVICE D (ADDRESS := '{address}', {options});
               {declarations} END_CONFIGURATION {code}"""


def test_outputs_fall_in_stop_and_halt_without_waiting_for_the_period(rig):
    device = rig.device()
    plc = rig.plc(rig.build(one_device(device.place, "REMOTE %QW4.0 (DEVICE := D, HOLDING_REGISTER := 0);",
                                       "%QW4.0 := 7; IF %M0 THEN HALT; END_IF;", "PERIOD := 1h, TIMEOUT := 20s")))
    device.reaches("holding", 0, [7])
    for command, value in (("stop", 0), ("start", 7), ("set %S9 = 1", 0), ("set %S9 = 0", 7), ("set %M0 = 1", 0)):
        plc.send(command)
        device.reaches("holding", 0, [value])
    assert plc.quit()[0] == 3


def test_outputs_fall_when_a_halt_ends_the_executable(rig):
    device = rig.device()
    plc = rig.shop.start(rig.build(one_device(
        device.place, "REMOTE %Q2.0 (DEVICE := D, COIL := 0); REMOTE %I1.0 (DEVICE := D, COIL := 0);",
        "%Q2.0 := TRUE; IF %I1.0 THEN HALT; END_IF;")))
    assert plc.wait(30) == 3
    assert device.get("coils", 0, 1) == [0]


def test_long_ranges_packed_modules_ranks_and_refusals(rig):
    device = rig.device()
    device.set("registers", 0, [*range(128), 0x8005, 1, 2])
    plc = rig.plc(rig.build(one_device(device.place, """
        REMOTE %IW3.0:128 (DEVICE := D, INPUT_REGISTER := 0);
        REMOTE %QW4.0:128 (DEVICE := D, HOLDING_REGISTER := 0);
        REMOTE %IW1 (DEVICE := D, INPUT_REGISTER := 128);
        REMOTE %QW2 (DEVICE := D, HOLDING_REGISTER := 128);
        REMOTE %QW5 (DEVICE := D, COIL := 0);
        REMOTE %IW6.0 (DEVICE := D, INPUT_REGISTER := 60000);
        REMOTE %IW7.0.1:2 (DEVICE := D, INPUT_REGISTER := 129);
        REMOTE %IW7.0 (DEVICE := D, INPUT_REGISTER := 9);
        """, "%QW4.0:128 := %IW3.0:128; %Q2.1 := %I1.15; %QW5 := %IW1;")))
    device.reaches("holding", 0, [*range(128), 2])
    device.reaches("coils", 0, [1, 0, 1, *[0] * 12, 1])
    assert plc.numbers("%IW7.0.0:3") == [9, 1, 2]
    assert [plc.numbers(f"%I{module}.MOD.ERR")[0] for module in range(1, 8)] == [0, 0, 0, 0, 0, 1, 0]
    assert "the device D refuses %IW6.0 with exception 2" in plc.quit()[1]


def test_an_input_raises_its_event(rig):
    device = rig.device()
    plc = rig.plc(rig.build(one_device(device.place, "REMOTE %I1.0 (DEVICE := D, COIL := 0);",
                                       "%M0 := TRUE; EVENT EVT1 (TRIGGER := RE %I1.0) INC %MW0; END_EVENT")))
    device.set("coils", 0, [1])
    plc.reaches("%MW0", 1)


def test_the_first_scan_sees_real_inputs_or_a_fault(rig):
    device = rig.device()
    device.set("registers", 0, [5])
    plc = rig.build(one_device(device.place, "REMOTE %IW3 (DEVICE := D, INPUT_REGISTER := 0);", """
        IF %S13 THEN %MW0 := %IW3; %M0 := %I3.MOD.ERR; %M1 := %S16; END_IF;
        EVENT EVT1 (TRIGGER := RE %I3.0) INC %MW1; END_EVENT"""))

    def first_scan(*options):
        console = rig.plc(plc, *options)
        console.scans()
        assert console.numbers("%M0") == [1] or console.numbers("%MW1") == [0], "an input that was on is no event"
        return console.numbers("%MW0") + console.numbers("%M0:2")

    def is_real():
        seen = first_scan()
        assert seen in ([5, 0, 1], [0, 1, 0])
        return seen[0]

    wait_for(is_real, "a start at which the device answers in time")
    assert first_scan("--modbus-device", f"D={rig.listener()[1]}") == [0, 1, 0]


def test_a_device_that_misbehaves(rig):
    listener, port = rig.listener()
    plc = rig.plc(rig.build(one_device(port, "REMOTE %IW3.0 (DEVICE := D, INPUT_REGISTER := 0);",
                                       "IF %IW3.0 = 666 THEN SET %M0; END_IF; IF RE %I3.MOD.ERR THEN INC %MW0; END_IF;")))

    def answer(body, shift=0):
        """Serves one request, on a connection that is then closed."""
        with listener.accept()[0] as connection:
            request = receive_frame(connection)
            assert request[6:] == b"\1" + pdu(4, 0, 1)
            connection.sendall(tcp_frame(body, int.from_bytes(request[:2], "big") + shift, unit=1))
            select.select([connection], [], [], 30)

    answer(pdu(4, data=registers(1)))
    plc.reaches("%IW3.0", 1)
    plc.do("set %MW0 = 0")
    answer(pdu(4, data=registers(2)))
    plc.reaches("%IW3.0", 2)
    assert plc.numbers("%MW0") == [0], "one broken connection is no loss"
    for body, shift in ((pdu(4, data=registers(666)), 1), (pdu(3, data=registers(666)), 0),
                        (pdu(4, data=registers(666, 666)), 0)):
        answer(body, shift)
    plc.reaches("%I3.MOD.ERR", 1)
    answer(pdu(4, data=registers(3)))
    plc.reaches("%IW3.0", 3)
    assert plc.numbers("%M0") == [0]


def test_ports_that_cannot_be_shared(rig, program):
    line = Line(rig.shop)
    for options, message in (
        ([f"--modbus-device=Near={line.near}:9600", f"--modbus-device=Far={line.near.resolve()}:19200"],
         "another speed or format"),
        ([f"--modbus-device=Near={line.address}", "--modbus", line.address], "--modbus serves on that port"),
        (["--modbus", line.address, "--modbus", line.address], "twice"),
    ):
        done = run(program, *options, cwd=rig.shop.folder, timeout=30)
        assert done.returncode == 2 and message in done.stderr


def test_a_scenario_contacts_no_device(rig, program):
    listener, port = rig.listener()
    rig.shop.expect(program, "set %I1.0 = 1\nrun 5s\nexpect output %Q2.2 = 1\nexpect %S10 = 1\n",
                    f"--modbus-device=Near={port}")
    assert not select.select([listener], [], [], 0)[0]
