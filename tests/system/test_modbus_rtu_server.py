"""The Modbus RTU server, over a pair of pseudo-terminals."""

import os
import select

import pytest

from modbus_support import PATIENCE, Line, compiled, mbpoll, pdu, registers, rig, rtu_frame  # noqa: F401

program = compiled("CONFIGURATION NB_INTERNAL_WORDS := 300; END_CONFIGURATION VAR %MW10 := 11; END_VAR %M0 := %M1;")
READ, ANSWER = rtu_frame(7, pdu(3, 10, 1)), rtu_frame(7, pdu(3, data=registers(11)))


class Master:
    def __init__(self, rig, program, speed=115200):
        line = Line(rig.shop)
        self.plc = rig.plc(program, "--modbus", f"{line.near}:{speed},8N1", "--modbus-unit", 7)
        self.port = open(os.open(line.far, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0)
        rig.sockets.append(self.port)
        self.send = self.port.write

    def expect(self, frame):
        heard = b""
        while len(heard) < len(frame) and select.select([self.port], [], [], PATIENCE)[0]:
            heard += self.port.read(256)
        assert heard == frame


def test_the_checksum_of_these_tests():
    """The check value of CRC-16/MODBUS is 16#4B37."""
    assert rtu_frame(ord("1"), b"23456789")[-2:] == b"\x37\x4b"


def test_mbpoll_over_rtu_beside_tcp(rig, program):
    line = Line(rig.shop)
    plc, port = rig.server(program, "--modbus", line.address)
    mbpoll(line.far, 4, 20, *range(123))
    mbpoll(line.far, 0, 1, 1)
    plc.reaches("%M0", 1)
    assert mbpoll(line.far, 3, 20, count=125) == mbpoll(port, 4, 20, count=125) == [*range(123), 0, 0]
    assert mbpoll(line.far, 1, 0, count=3) == [1, 1, 0]


def test_exceptions(rig, program):
    master = Master(rig, program)
    for request, code in ((pdu(43, 0x0E01), 1), (pdu(17), 1), (pdu(3, 300, 1), 2), (pdu(3, 0, 0), 3), (pdu(3, 0), 3)):
        master.send(rtu_frame(7, request))
        master.expect(rtu_frame(7, bytes([request[0] | 0x80, code])))


def test_a_broadcast_is_carried_out_in_silence(rig, program):
    master = Master(rig, program)
    master.send(rtu_frame(0, pdu(6, 20, 5)))
    master.plc.reaches("%MW20", 5)
    master.send(READ)
    master.expect(ANSWER)


@pytest.mark.parametrize("before", [
    rtu_frame(8, pdu(6, 10, 99)),  # and no answer: that unit is dead
    rtu_frame(8, pdu(3, 0, 2)) + rtu_frame(8, pdu(3, data=registers(1, 2))),
    rtu_frame(8, pdu(16, 0, 4, data=rtu_frame(7, pdu(6, 10, 99)))),
    rtu_frame(7, pdu(6, 10, 99))[:-1] + b"?",
    rtu_frame(7, pdu(16, 10, 100, data=bytes(200)))[:20],
    bytes(range(256)) * 3,
], ids=["other unit", "other answer", "frame in a frame", "bad checksum", "half a frame", "noise"])
def test_what_is_not_for_it_is_ignored(rig, program, before):
    master = Master(rig, program)
    master.send(before + READ)
    master.expect(ANSWER)


def test_a_request_may_come_in_pieces(rig, program):
    master = Master(rig, program, speed=300)
    for byte in READ:
        master.send(bytes([byte]))
        master.plc.scans(1)
    master.expect(ANSWER)


def test_a_lost_port_is_opened_again(rig, program):
    line = Line(rig.shop)
    plc = rig.plc(program, "--modbus", line.address)
    line.unplug()
    assert "is lost" in plc.process.stderr.readline()
    line = Line(rig.shop)
    assert "is back" in plc.process.stderr.readline()
    assert mbpoll(line.far, 4, 10) == [11]
