"""The example in which one executable simulates the plant that another controls."""

from harness import PL7C, ROOT, succeed, wait_for
from modbus_support import mbpoll, rig  # noqa: F401


def test_the_controller_runs_the_plant(rig):
    out = rig.shop.folder
    succeed("make", "-C", ROOT / "examples" / "modbus", f"PL7C={PL7C}", f"OUT={out}", "test")
    plant, plant_port = rig.server(out / "plant")
    controller, port = rig.server(out / "controller", "--modbus-device", f"Tank={plant_port}")
    mbpoll(port, 4, 1, 100, 200)
    mbpoll(port, 0, 0, 1)
    plant.reaches("Pump", 1)
    wait_for(lambda: mbpoll(port, 4, 3) != [0], "the tank to be filled")
    mbpoll(port, 4, 1, 9000, 9500)
    plant.reaches("Pump", 1)
    assert controller.quit()[0] == 0
    assert plant.numbers("Pump") == [0]
