"""What the Modbus tests share: running PLCs, devices, serial lines and a bare client."""

import importlib.util
import json
import re
import socket
import struct
import subprocess
import sys
from pathlib import Path

import pytest

from harness import Console, Workshop, free_port, missing, require, require_header, run, wait_for

PATIENCE = 30
# A pseudo-terminal has no parity.
LINE_FORMAT = ":115200,8N1"


def compiled(source, *flags):
    """A fixture that builds the program once for a module."""

    @pytest.fixture(scope="module")
    def program(tmp_path_factory):
        require_header("modbus/modbus.h")
        return Workshop(tmp_path_factory.mktemp("modbus")).build(source, "--with=modbus", *flags)

    return program


class Plc(Console):
    def numbers(self, name):
        return [int(word) for word in self.value(name).split()]

    def reaches(self, name, *values):
        wait_for(lambda: self.numbers(name) == list(values), f"{name} = {values}")

    def scans(self, count=2):
        self.do(f"scan {count}")


class Device:
    """A pymodbus process. Its methods are the commands of modbus_device.py."""

    def __init__(self, shop, place, units):
        if not importlib.util.find_spec("pymodbus"):
            missing("python3-pymodbus")
        self.place = place
        self.process = shop.start(sys.executable, Path(__file__).with_name("modbus_device.py"), place, *units,
                                  stderr=subprocess.DEVNULL)
        assert self.process.stdout.readline() == "ready\n"

    def __getattr__(self, command):
        def call(*arguments, unit=1):
            print(json.dumps([unit, command, *arguments]), file=self.process.stdin, flush=True)
            return json.loads(self.process.stdout.readline())

        return call

    def reaches(self, table, first, values, unit=1):
        wait_for(lambda: self.get(table, first, len(values), unit=unit) == values, f"{table} {first} = {values}")

    def kill(self):
        self.process.kill()
        self.process.wait()


class Line:
    """A pair of pseudo-terminals."""

    def __init__(self, shop):
        require("socat")
        self.near, self.far = shop.folder / "near", shop.folder / "far"
        self.address = f"{self.near}{LINE_FORMAT}"
        self.process = shop.start("socat", "-d", "-d", *(f"pty,rawer,link={end}" for end in (self.near, self.far)))
        assert any("starting data transfer" in line for line in self.process.stderr)

    def unplug(self):
        self.process.terminate()
        self.process.wait()


class Rig:
    """Starts things, and sees at the end that each PLC still ends well."""

    def __init__(self, shop):
        self.shop = shop
        self.plcs = []
        self.sockets = []

    def build(self, source, *flags, **options):
        return self.shop.build(source, "--with=modbus", *flags, **options)

    def plc(self, program, *options, emulator=()):
        self.plcs.append(Plc(self.shop.start(*emulator, program, "--console", *options)))
        return self.plcs[-1]

    def server(self, program, *options, **settings):
        port = free_port()
        return self.plc(program, "--modbus", port, *options, **settings), port

    def device(self, place=None, units=(1,)):
        return Device(self.shop, place or free_port(), units)

    def client(self, port, **options):
        client = Client(port, **options)
        self.sockets.append(client.socket)
        return client

    def listener(self):
        """A socket on which the test plays the device, and its port."""
        self.sockets.append(listener := socket.create_server(("127.0.0.1", 0)))
        listener.settimeout(PATIENCE)
        return listener, listener.getsockname()[1]

    def close(self):
        for each in self.sockets:
            each.close()
        for plc in self.plcs:
            if plc.process.returncode is None:
                status, errors = plc.quit()
                assert status == 0, errors


@pytest.fixture
def rig(shop):
    require_header("modbus/modbus.h")
    made = Rig(shop)
    yield made
    made.close()


def pdu(function, *words, data=None):
    counted = b"" if data is None else bytes([len(data)]) + data
    return struct.pack(f">B{len(words)}H", function, *words) + counted


def registers(*values):
    return struct.pack(f">{len(values)}H", *values)


def tcp_frame(body, transaction=1, unit=255):
    return struct.pack(">HHHB", transaction, 0, len(body) + 1, unit) + body


def rtu_frame(unit, body):
    crc = 0xFFFF
    for byte in bytes([unit]) + body:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return bytes([unit]) + body + struct.pack("<H", crc)


def receive_frame(connection):
    """One Modbus TCP frame, or nothing if the other side has closed."""
    frame, size = b"", 6
    while len(frame) < size:
        try:
            part = connection.recv(size - len(frame))
        except ConnectionResetError:
            part = b""
        if not part:
            return b""
        frame += part
        size = 6 + int.from_bytes(frame[4:6], "big") if len(frame) >= 6 else 6
    return frame


class Client:
    """Sends exact bytes, which no ordinary client can be made to."""

    def __init__(self, port, host="127.0.0.1", source=None):
        self.socket = socket.create_connection((host, port), PATIENCE, source and (source, 0))
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.send = self.socket.sendall

    def receive(self):
        return receive_frame(self.socket)

    def ask(self, body):
        self.send(tcp_frame(body))
        return self.receive()[7:]


def mbpoll(place, table, first, *values, count=1, unit=1):
    """Reads, or writes if there are values. `place` is a port or a serial device's path."""
    require("mbpoll")
    how, where = (["-p", place], "127.0.0.1") if isinstance(place, int) else (["-m", "rtu", "-b", 115200, "-P", "none"], place)
    done = run("mbpoll", *how, "-a", unit, "-0", "-1", "-o", 10, "-t", table, "-r", first,
               *([] if values else ["-c", count]), where, *values)
    assert done.returncode == 0, done.stdout + done.stderr
    return [int(value) for value in re.findall(r"^\[\d+\]:\s+(-?\d+)", done.stdout, re.M)]
