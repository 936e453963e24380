"""READ_VAR and WRITE_VAR in real time."""

import select

import pytest

from harness import free_port, succeed, wait_for
from modbus_support import Line, compiled, pdu, receive_frame, registers, rig, tcp_frame  # noqa: F401

program = compiled("""
CONFIGURATION
  TASK MAST (INTERVAL := 2ms, TMAX := 30s);
  DEVICE Meter (ADDRESS := './meter', UNIT := 5, TIMEOUT := 200ms, STATION := ADR#0.1.5);
END_CONFIGURATION
VAR First AT %MD0; Count AT %MW2; Order AT %MW3; Table AT %MW100:125; Management AT %MW10:4; END_VAR
IF Order = 1 THEN READ_VAR(ADR#0.1.5, '%MW', First, Count, Table, Management);
ELSIF Order = 2 THEN WRITE_VAR(ADR#0.1.5, '%MW', First, Count, Table, Management);
ELSIF Order = 3 THEN READ_VAR(ADR#0.1.5, '%M', First, Count, Table, Management);
ELSIF Order = 4 THEN WRITE_VAR(ADR#0.1.5, '%M', First, Count, Table, Management);
ELSIF Order = 5 THEN READ_VAR(ADR#{1.2}SYS, '%MW', First, Count, Table, Management);
ELSIF Order = 6 THEN
  FOR %MW4 := 0 TO 3 DO
    %MW5 := %MW4 * 4;
    %MW22[%MW5] := 600;
    WRITE_VAR(ADR#0.1.5, '%MW', %MW4, 1, %MW4:1, %MW20[%MW5]:4);
  END_FOR;
END_IF;
Order := 0;
""")
READ_WORDS, WRITE_WORDS, READ_BITS, WRITE_BITS, READ_NOWHERE, WRITE_FOUR = range(1, 7)
DONE, TIMED_OUT, CANCELLED, BAD_ADDRESS, REFUSED = 0, 1, 2, 3, 0xFF


def launch(plc, order, first=0, count=1, tenths=600):
    plc.do(f"set First = {first}", f"set Count = {count}", f"set %MW12 = {tenths}", f"set Order = {order}")
    plc.reaches("Order", 0)


def report(plc):
    plc.reaches("%MW10:X0", 0)
    return plc.numbers("%MW11")[0]


def exchange(plc, *arguments, **options):
    launch(plc, *arguments, **options)
    return report(plc)


def reply(connection, request, body):
    connection.sendall(tcp_frame(body, int.from_bytes(request[:2], "big"), unit=5))


@pytest.mark.parametrize("is_serial", [False, True], ids=["tcp", "rtu"])
def test_words_and_bits(rig, program, is_serial):
    line = Line(rig.shop) if is_serial else None
    device = rig.device(line and line.far, units=(5,))
    plc = rig.plc(program, f"--modbus-device=Meter={line.address if line else device.place}")
    device.set("holding", 7, [65535, *range(124)], unit=5)
    assert exchange(plc, READ_WORDS, 7, 125) == DONE
    assert (plc.numbers("Table"), plc.numbers("Management")) == ([-1, *range(124)], [1 << 8, 0, 600, 250])
    assert exchange(plc, WRITE_WORDS, 1000, 123) == DONE
    assert device.get("holding", 1000, 124, unit=5) == [65535, *range(122), 0]

    plc.do("set %MW100:3 = 16#8001 16#FFFE 77")
    assert exchange(plc, WRITE_BITS, 10, 18) == DONE
    assert device.get("coils", 10, 19, unit=5) == [1, *[0] * 14, 1, 0, 1, 0]
    assert exchange(plc, READ_BITS, 9, 19) == DONE
    assert (plc.numbers("%MW100:3"), plc.numbers("Management")) == ([2, 5, 77], [4 << 8, 0, 600, 3])

    assert exchange(plc, READ_WORDS, 60000) == 2 << 8 | REFUSED
    assert exchange(plc, READ_NOWHERE) == BAD_ADDRESS
    assert plc.numbers("%MW100") == [2]

    device.requests(unit=5)
    launch(plc, WRITE_FOUR)
    plc.reaches("%MW20:16", *[1 << 8, 0, 600, 2] * 4)
    assert device.requests(unit=5) == [[6, first, 1] for first in range(4)]


def test_a_device_that_comes_and_goes(rig, program):
    port = free_port()
    plc = rig.plc(program, f"--modbus-device=Meter={port}")
    assert exchange(plc, READ_WORDS, tenths=0) == TIMED_OUT
    for _ in range(2):
        device = rig.device(port, units=(5,))
        assert exchange(plc, READ_WORDS) == DONE
        device.mute(True, unit=5)
        assert exchange(plc, READ_WORDS, tenths=1) == TIMED_OUT
        device.mute(False, unit=5)
        assert exchange(plc, READ_WORDS) == DONE
        device.kill()
    assert plc.numbers("%S10") == [1]


def test_exchanges_share_a_link_with_remote_io(rig):
    device = rig.device()
    plc = rig.plc(rig.build(f"""
        CONFIGURATION
          TASK MAST (TMAX := 30s);
          DEVICE D (ADDRESS := '{device.place}', PERIOD := 1ms, TIMEOUT := 20s, STATION := ADR#{{1.2}}SYS);
          REMOTE %IW3.0 (DEVICE := D, HOLDING_REGISTER := 0);
        END_CONFIGURATION
        IF NOT %MW10:X0 AND %IW3.0 < 10 THEN
          %MW0 := %IW3.0 + 1;
          WRITE_VAR(ADR#{{1.2}}SYS, '%MW', 0, 1, %MW0:1, %MW10:4);
        END_IF;"""))
    plc.reaches("%IW3.0", 10)


@pytest.mark.parametrize("command, outcome", [("set %MW10:X0 = 0", CANCELLED), ("restart warm", CANCELLED),
                                              ("restart cold", 0)])
def test_a_late_answer_to_an_abandoned_exchange_is_dropped(rig, program, command, outcome):
    listener, port = rig.listener()
    plc = rig.plc(program, f"--modbus-device=Meter={port}")
    launch(plc, READ_WORDS)
    with listener.accept()[0] as connection:
        request = receive_frame(connection)
        plc.do(command)
        plc.scans()
        assert report(plc) == outcome
        launch(plc, WRITE_WORDS, 9)
        reply(connection, request, pdu(3, data=registers(666)))
        request = receive_frame(connection)
        assert plc.numbers("%MW10:X0") == [1]
        reply(connection, request, pdu(6, 9, 0))
        assert (report(plc), plc.numbers("%MW100")) == (DONE, [0])


def test_a_cancelled_write_that_still_waits_is_never_sent(rig, program):
    listener, port = rig.listener()
    plc = rig.plc(program, f"--modbus-device=Meter={port}")
    launch(plc, WRITE_FOUR)
    with listener.accept()[0] as connection:
        plc.do("set %MW24:X0 = 0", "set %MW28:X0 = 0")
        for first in (0, 3):
            request = receive_frame(connection)
            assert request[7:] == pdu(6, first, first)
            reply(connection, request, request[7:])
        plc.reaches("%MW32:X0", 0)
        plc.scans()
        assert plc.numbers("%MW20:16")[1::4] == [DONE, CANCELLED, CANCELLED, DONE]
        assert not select.select([connection], [], [], 0)[0]


@pytest.mark.parametrize("is_killed", [False, True], ids=["exit", "power cut"])
def test_an_exchange_in_a_saved_state_comes_back_cancelled(rig, program, is_killed):
    options = (f"--modbus-device=Meter={rig.listener()[1]}", "--state", "state", "--save-every", "5ms")
    plc = rig.plc(program, *options)
    launch(plc, READ_WORDS)
    plc.do("set %MW50 = 16#4241")
    state = rig.shop.folder / "state"

    def is_saved():
        try:
            return bytes(8) + b"AB" in (state / "state").read_bytes()
        except FileNotFoundError:
            return False

    wait_for(is_saved, "a save")
    assert plc.numbers("%MW10:X0") == [1]
    if is_killed:
        plc.process.kill()
        plc.process.wait()
    else:
        assert plc.quit()[0] == 0
    assert rig.plc(program, *options).numbers("Management") == [1 << 8, CANCELLED, 600, 0]


def test_pl7_save_shows_an_exchange_cancelled_and_leaves_it_running(rig):
    main = rig.shop.write("main.c", r"""
        #include <pl7/pl7.h>
        #include <stdio.h>
        static char state[1 << 20];
        int main(void) {
            pl7_object table;
            pl7_find("%MW10:2", &table);
            pl7_start(0);
            pl7_run(0);
            const size_t size = pl7_save(state, sizeof state);
            printf("%d %d ", (int)pl7_get(&table, 0), (int)pl7_get(&table, 1));
            pl7_start(0);
            pl7_restore(state, size, 0);
            printf("%d %d", (int)pl7_get(&table, 0), (int)pl7_get(&table, 1));
        }""")
    source = rig.shop.write("plc.st", "READ_VAR(ADR#0.1.5, '%MW', 0, 1, %MW0:1, %MW10:4);")
    assert succeed(rig.build([source, main])).stdout == f"{1 << 8 | 1} 0 {1 << 8} {CANCELLED}"
