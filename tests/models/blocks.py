"""The model's timers and counters. Unlike the runtime's, these timers are ticked in every scan."""

from models.memory import Flags
from models.tree import TimerSettings

HIGHEST_COUNT = 9999


class Timer:
    def __init__(self, settings: TimerSettings) -> None:
        self.settings = settings
        self.input = 0
        self.elapsed: int | None = None  # None while it is cleared

    def value(self) -> int:
        return min((self.elapsed or 0) // self.settings.base, self.settings.preset)

    def is_running(self) -> bool:
        return self.elapsed is not None and self.value() < self.settings.preset

    def pass_time(self, milliseconds: int) -> None:
        if self.elapsed is not None:
            self.elapsed += milliseconds

    def act(self, verb: str) -> None:
        self.drive("IN", int(verb == "START"))

    def drive(self, _pin: str, level: int) -> None:
        if level == self.input:
            return
        self.input = level
        if self.settings.mode == "TON":
            self.elapsed = 0 if level else None
        elif self.settings.mode == "TOF":
            self.elapsed = None if level else 0
        elif level and not self.is_running():
            self.elapsed = 0

    def members(self) -> dict[str, int]:
        mode, is_running = self.settings.mode, self.is_running()
        output = {"TON": self.input and not is_running, "TOF": self.input or is_running, "TP": is_running}[mode]
        is_spent = mode == "TP" and not self.input and not is_running
        return {"Q": int(output), "V": 0 if is_spent else self.value()}


class Counter:
    def __init__(self, preset: int, flags: Flags) -> None:
        self.preset = preset
        self.flags = flags
        self.state = {"V": 0, "D": 0, "E": 0, "F": 0}
        self.levels = {"CU": 0, "CD": 0}
        self.held_by: set[str] = set()

    def pass_time(self, _milliseconds: int) -> None:
        self.held_by.clear()

    def act(self, verb: str) -> None:
        count = {"RESET": 0, "PRESET": self.preset, "UP": self.state["V"] + 1, "DOWN": self.state["V"] - 1}[verb]
        value = count % (HIGHEST_COUNT + 1)
        self.state = {"V": value, "D": int(verb != "RESET" and value == self.preset),
                      "E": int(count < 0), "F": int(count > HIGHEST_COUNT)}
        if value != count:
            self.flags.overflow()

    def drive(self, pin: str, level: int) -> None:
        if pin in self.levels:
            if level and not self.levels[pin] and not self.held_by:
                self.act("UP" if pin == "CU" else "DOWN")
            self.levels[pin] = level
        elif level and (pin == "R" or "R" not in self.held_by):
            self.act("RESET" if pin == "R" else "PRESET")
            self.held_by.add(pin)

    def members(self) -> dict[str, int]:
        return self.state
