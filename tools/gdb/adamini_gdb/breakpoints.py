"""Breakpoints on the calls that match some conditions."""

import gdb

from .printers import call, response
from .values import raw

USAGE = "usage: adamini break [COMMAND] [file=N] [isn=N] [dbid=N] [rsp=N]"

# Every call passes through the first, and its result through one of the others.
BEFORE = ("adamini::nucleus::Nucleus::Execute",)
AFTER = ("adamini::api::AcbCall::Encode", "adamini::api::AcbxCall::Encode")

# Where each condition is found in those functions.
NUMBERS = {
    "file": ("call", "file"),
    "isn": ("call", "isn"),
    "dbid": ("call", "database_id"),
    "rsp": ("response", "code"),
}


class CallBreakpoint(gdb.Breakpoint):
    def __init__(self, function: str, command: bytes, numbers: dict[str, int]) -> None:
        super().__init__(function)
        self.command = command
        self.numbers = numbers

    def stop(self) -> bool:
        frame = gdb.selected_frame()
        if self.command and raw(frame.read_var("call")["code"]) != self.command:
            return False
        for name, wanted in self.numbers.items():
            variable, member = NUMBERS[name]
            if int(frame.read_var(variable)[member]) != wanted:
                return False
        result = f" -> {response(frame.read_var('response'))}" if "rsp" in self.numbers else ""
        gdb.write(f"adamini: {call(frame.read_var('call'))}{result}\n")
        return True


def set_breakpoint(words: list[str]) -> None:
    command = b""
    numbers = {}
    for word in words:
        name, _, number = word.partition("=")
        if name in NUMBERS and number.isdecimal():
            numbers[name] = int(number)
        elif len(word) == 2 and word.isalnum() and not command:
            command = word.upper().encode()
        else:
            raise gdb.GdbError(f"'{word}' is not understood; {USAGE}")
    for function in AFTER if "rsp" in numbers else BEFORE:
        CallBreakpoint(function, command, numbers)
