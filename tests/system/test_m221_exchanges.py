"""The M221's exchange blocks and EXCH. The test plays the device, and its frames are the Modbus standard's."""

import os
import select

import pytest

from modbus_support import compiled, rig, rtu_frame, tcp_frame  # noqa: F401

NAMES = "%READ_VAR0", "%WRITE_VAR0", "%WRITE_READ_VAR0"
BLOCK = "BLK {0}\nLD %M{1}\nEXECUTE\nLD %M9\nABORT\nOUT_BLK\nLD DONE\nST %M1{1}\nEND_BLK\n"
program = compiled("""
CONFIGURATION
  TASK MAST (INTERVAL := 2ms, TMAX := 30s);
  DEVICE SL1 (ADDRESS := '', TIMEOUT := 20s);
  DEVICE ETH1_2 (ADDRESS := '', UNIT := 7, TIMEOUT := 20s);
END_CONFIGURATION
VAR
  %READ_VAR0 (LINK := 3, ID := 2, FIRSTOBJ := 40000, QUANTITY := 2, INDEXDATA := 100);
  %WRITE_VAR0 (LINK := 3, ID := 2, FIRSTOBJ := 5, QUANTITY := 10, INDEXDATA := 100);
  %WRITE_VAR1 (LINK := 3, ID := 2, FIRSTOBJ := 5, QUANTITY := 2, INDEXDATA := 300);
  %WRITE_READ_VAR0 (LINK := 3, ID := 2, FIRSTWRITEOBJ := 8, WRITEQUANTITY := 1, INDEXDATAOUT := 100,
                    FIRSTREADOBJ := 9, READQUANTITY := 1, INDEXDATAIN := 101);
END_VAR
""" + "".join(BLOCK.format(name, bit) for bit, name in enumerate(NAMES)) + """
LD %M3
[EXCH1 %MW0:12]
R %M3
BLK %MSG1
LD %M4
R
END_BLK
LD %READ_VAR0.ERROR
[%MD200 := %READ_VAR0.OPERERROR]
LD 1
FOR0 (%MW300, 0, <, 3, 1)
LD 1
[%MW301 := %MW300 + 100]
BLK %WRITE_VAR1
LD %M5
AND [%MW300 = 1]
EXECUTE
END_BLK
ENDFOR0
""", "--dialect=m221")


def sets(first, *words):
    return [f"set %MW{first + rank} = {word}" for rank, word in enumerate(words)]


def script(*lines):
    return "".join(f"{line}\n" for line in ("scan", *lines))


def test_a_block_times_out_in_a_scenario(shop, program):
    shop.expect(program, script("set %READ_VAR0.TIMEOUT = 3", "set %M0 = 1", "scan 100", "expect %READ_VAR0.BUSY = 1",
                                "scan 60", "expect %READ_VAR0.ERROR = 1", "expect %READ_VAR0.COMMERROR = 1"))


def test_an_input_that_starts_at_one_is_no_edge(shop, program):
    shop.expect(program, "set %M0 = 1\nscan 2\nexpect %READ_VAR0.BUSY = 0\n")


def test_abort(shop, program):
    shop.expect(program, script("set %M0 = 1", "scan", "set %M9 = 1", "scan", "expect %READ_VAR0.ABORTED = 1",
                                "expect %READ_VAR0.BUSY = 0", "expect %READ_VAR0.COMMERROR = 2"))


def test_a_port_takes_one_request(shop, program):
    shop.expect(program, script("set %M0 = 1", "set %M1 = 1", "scan", "expect %WRITE_VAR0.COMMERROR = 255"))


@pytest.mark.parametrize("setting, comm, oper", [("LINK = 2", 255, 15), ("ID = 0", 3, 0), ("OBJTYPE = 4", 6, 0),
                                                 ("QUANTITY = 126", 14, 0), ("INDEXDATA = 32767", 9, 0)])
def test_wrong_settings(shop, program, setting, comm, oper):
    shop.expect(program, script(f"set %READ_VAR0.{setting}", "set %M0 = 1", "scan",
                                f"expect %READ_VAR0.COMMERROR = {comm}", f"expect %MD200 = {oper}"))


@pytest.mark.parametrize("control, offsets, code", [(0x01FF, 0, 1), (0x0101, 0, 2), (0x0120, 0, 3), (0x0306, 0, 7),
                                                    (0x0106, 7, 11), (0x0106, 0x2000, 12)])
def test_wrong_tables(shop, program, control, offsets, code):
    shop.expect(program, script(*sets(0, control, offsets), "set %M3 = 1", "scan", f"expect %SW63 = {code}",
                                "expect %MSG1.D = 1", "expect %MSG1.E = 1"))


def test_exch_times_out_and_is_reset(shop, program):
    shop.expect(program, script(*sets(0, 0x0106, 0, 0x0103), "set %M3 = 1", "scan", "expect %MSG1.D = 0",
                                "until %MSG1.D = 1 within 21s", "expect %SW63 = 5", "expect %MSG1.E = 1",
                                "set %M4 = 1", "scan", "expect %MSG1.E = 0"))


@pytest.mark.parametrize("bit, setting, asked, answer, name, values", [
    (0, "%READ_VAR0.OBJTYPE = 0", "039c400002", "030400070102", "%MW100:2", [7, 258]),
    (0, "%READ_VAR0.OBJTYPE = 1", "029c400002", "020101", "%MW100", [0x7F01]),
    (0, "%READ_VAR0.OBJTYPE = 3", "049c400002", "8402", "%MD200", [2]),
    (1, "%WRITE_VAR0.OBJTYPE = 2", "0f0005000a020303", "0f0005000a", "%M11", [1]),
    (1, "%WRITE_VAR0.OBJTYPE = 4", "050005ff00", "050005ff00", "%M11", [1]),
    (1, "%WRITE_VAR0.OBJTYPE = 5", "0600057f03", "0600057f03", "%M11", [1]),
    (2, "%MW101 = 0", "170009000100080001027f03", "1702002a", "%MW101", [42]),
])
def test_blocks_over_tcp(rig, program, bit, setting, asked, answer, name, values):  # noqa: F811
    listener, port = rig.listener()
    plc = rig.plc(program, "--modbus-device", f"ETH1_2={port}")
    plc.do("scan 2", f"set %MW100 = {0x7F03}", f"set {setting}", f"set %M{bit} = 1")
    with listener.accept()[0] as connection:
        frame = connection.recv(300)
        assert frame[6:].hex() == "07" + asked
        connection.sendall(tcp_frame(bytes.fromhex(answer), int.from_bytes(frame[:2], "big"), 7))
        plc.reaches(name, *values)


def test_a_block_in_a_loop_sends_the_words_of_that_pass(rig, program):  # noqa: F811
    listener, port = rig.listener()
    rig.plc(program, "--modbus-device", f"ETH1_2={port}").do("scan 2", "set %M5 = 1")
    with listener.accept()[0] as connection:
        assert connection.recv(300)[7:].hex() == f"100005000204{1:04x}{101:04x}"


@pytest.mark.parametrize("table, asked, answer, first, values", [
    ((0x0106, 0x0300, 0x0203, 0, 2), "0300000002", "030401020304", 5, [0x0203, 4, 0x0102, 0x0304]),
    ((0x010A, 7, 0x0210, 16, 1, 2, 0x6566), "1000100001026566", "1000100001", 7, [0x0210, 16, 1]),
    ((0x0105, 0, 0x022B, 0x0E01, 0), "2b0e0100", "2b0e0101000000", 5, [0x022B, 0x0E01, 0x0100]),
    ((0x0006, 0, 0x0006, 4, 7), "0600040007", None, 5, [0]),
])
def test_exch_over_a_serial_line(rig, program, table, asked, answer, first, values):  # noqa: F811
    far, near = os.openpty()
    plc = rig.plc(program, "--modbus-device", f"SL1={os.ttyname(near)}:19200,8N1")
    plc.do(*sets(0, *table), "set %M3 = 1")
    assert select.select([far], [], [], 30)[0]
    assert os.read(far, 300) == rtu_frame(table[2] >> 8, bytes.fromhex(asked))
    if answer:
        os.write(far, rtu_frame(2, bytes.fromhex(answer)))
    plc.reaches("%MSG1.D", 1)
    assert (plc.numbers("%SW63"), plc.numbers(f"%MW{first}:{len(values)}")) == ([0], values)
    os.close(far)
    os.close(near)


def test_ascii(rig, program):  # noqa: F811
    far, near = os.openpty()
    plc = rig.plc(program, "--modbus-device", f"SL1={os.ttyname(near)}:19200,8N1")
    plc.do(f"set %SW103 = {0x0D84}", "set %S103 = 1", *sets(0, 0x0103, 0, 0x4154, 0x0D00), "set %M3 = 1")
    assert select.select([far], [], [], 30)[0]
    assert os.read(far, 300) == b"AT\r"
    os.write(far, b"OK\r")
    plc.reaches("%MW0:5", 0x0102, 0, 0x4154, 0x0D00, 0x4F4B)
    os.close(far)
    os.close(near)


def test_a_scanner_word_is_remote(rig):  # noqa: F811
    listener, port = rig.listener()
    plc = rig.plc(rig.build(f"""CONFIGURATION
  DEVICE N300 (ADDRESS := '{port}', PERIOD := 1mn, TIMEOUT := 20s);
  REMOTE %IWN300.1.0:2 (DEVICE := N300, HOLDING_REGISTER := 7);
END_CONFIGURATION
%MW0 := %IWN300.1.1;
""", "--dialect=m221"))
    with listener.accept()[0] as connection:
        frame = connection.recv(300)
        assert frame[7:].hex() == "0300070002"
        connection.sendall(tcp_frame(bytes.fromhex("030400010002"), int.from_bytes(frame[:2], "big"), 1))
        plc.reaches("%MW0", 2)


@pytest.mark.parametrize("dialect, line, message", [("pl7", "LD %MSG1.D", "block of the M221"),
                                                    ("m221", "LD %MSG4.D", "ports are 1, 2 and 3"),
                                                    ("m221", "LD %SEND_RECV_MSG0.DONE", "is not provided"),
                                                    ("m221", "LD 1\n[EXCH1 %MW0]", "takes a table")])
def test_refusals(shop, dialect, line, message):
    done = shop.pl7c(f"--dialect={dialect}", shop.write("wrong.st", f"{line}\nST %M0\n"))
    assert done.returncode == 1 and message in done.stderr, done.stderr


def test_modbus_is_linked_unasked(shop, program):
    plc = shop.build("LD 1\n[%MW0 := 16#0106]\n[EXCH2 %MW0:8]\n", "--dialect=m221")
    shop.expect(plc, script("expect %SW64 = 8"))
