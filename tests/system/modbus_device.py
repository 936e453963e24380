"""usage: modbus_device.py PORT|PATH UNIT...

A pymodbus device for the tests. It runs the JSON commands on its standard input, one a line."""

import asyncio
import json
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.framer.rtu_framer import ModbusRtuFramer
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer

SIZE = 3000
TABLES = {"coils": 1, "inputs": 2, "holding": 3, "registers": 4}


class Unit(ModbusSlaveContext):
    def __init__(self):
        blocks = {name: ModbusSequentialDataBlock(0, [0] * SIZE) for name in ("co", "di", "hr", "ir")}
        super().__init__(**blocks, zero_mode=True)
        self.requests = []
        self.is_mute = False

    def validate(self, function, address, count=1):
        self.requests.append([function, address, count])
        return super().validate(function, address, count)

    def do_get(self, table, first, count):
        return [int(value) for value in self.getValues(TABLES[table], first, count)]

    def do_set(self, table, first, values):
        self.setValues(TABLES[table], first, values)

    def do_mute(self, is_mute):
        self.is_mute = is_mute

    def do_requests(self):
        requests, self.requests = self.requests, []
        return requests


async def main(place, *numbers):
    units = {int(number): Unit() for number in numbers}

    def unless_mute(response):
        return (b"", True) if units[response.unit_id].is_mute else (response, False)

    context = ModbusServerContext(units, single=False)
    options = {"ignore_missing_slaves": True, "response_manipulator": unless_mute}
    if place.isdigit():
        server = ModbusTcpServer(context, address=("127.0.0.1", int(place)), allow_reuse_address=True, **options)
        serving = asyncio.create_task(server.serve_forever())
        await asyncio.wait([server.serving, serving], return_when=asyncio.FIRST_COMPLETED)
    else:
        server = ModbusSerialServer(context, ModbusRtuFramer, port=place, baudrate=115200, **options)
        await server.start()
    print("ready", flush=True)
    while line := await asyncio.to_thread(sys.stdin.readline):
        unit, command, *arguments = json.loads(line)
        print(json.dumps(getattr(units[unit], f"do_{command}")(*arguments)), flush=True)


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
