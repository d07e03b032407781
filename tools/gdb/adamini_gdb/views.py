"""The queues of one nucleus, as rows under a heading. Each takes its SharedState."""

from collections.abc import Iterator

import gdb

from .printers import field_name, record_id, user_name
from .values import (
    hash_map,
    inlined_vector,
    ordered_map,
    pointee,
    quoted,
    raw,
    string,
    text,
    vector,
)

Row = tuple[object, ...]

# By the values of the enums.
USER_TYPES = ("access only", "ET", "exclusive", "exclusive, ET")
SEQUENCE_KINDS = ("physical read", "logical read", "value read")


def each_user(shared: gdb.Value) -> Iterator[gdb.Value]:
    for _, pointer in ordered_map(shared["users"]["users_"]):
        if (user := pointee(pointer)) is not None:
            yield user


def users(shared: gdb.Value) -> Iterator[Row]:
    yield "USER", "ETID", "TYPE", "HOLDS", "UPDATES", "WAITS FOR"
    for user in each_user(shared):
        yield (
            user_name(user),
            text(raw(user["etid"])),
            USER_TYPES[int(user["type"])],
            len(vector(user["held"])),
            "open" if user["transaction"]["changes"]["size_"] else "none",
            record_id(user["awaited"]) if user["awaited"]["isn"] else "",
        )


def holds(shared: gdb.Value) -> Iterator[Row]:
    def row(claim: gdb.Value, state: str) -> Row:
        return user_name(claim["user"]), "exclusive" if claim["exclusive"] else "shared", state

    yield "FILE", "ISN", "USER", "MODE", "STATE"
    entries = {(int(k["file"]), int(k["isn"])): v for k, v in hash_map(shared["holds"]["entries_"])}
    for record in sorted(entries):
        for hold in inlined_vector(entries[record]["holds"]):
            updated = ", updated" if hold["updated"] else ""
            yield record + row(hold, f"held by {text(raw(hold['command']))}{updated}")
        for waiter in vector(entries[record]["waiters"]):
            yield record + row(waiter, "waits")


def uses_of(entry: gdb.Value) -> Iterator[Row]:
    if (sequence := pointee(entry["sequence"])) is not None:
        descriptor = field_name(sequence["descriptor"])
        block = int(sequence["position"]["place"]) >> 16
        detail = f"by {descriptor}" if descriptor else f"in block {block}"
        yield int(sequence["file"]), SEQUENCE_KINDS[int(sequence["kind"])], detail
    if (isns := pointee(entry["list"])) is not None:
        detail = f"{int(isns['next'])} of {len(vector(isns['isns']))} delivered"
        yield int(isns["file"]), "saved ISN list" if isns["saved"] else "ISN list", detail
    stored = entry["format"]
    if pointee(stored["schema"]) is not None and not stored["released"]:
        yield int(stored["file"]), "format", text(string(stored["descriptor_text"]))


def command_ids(shared: gdb.Value) -> Iterator[Row]:
    yield "USER", "CID", "FILE", "KIND", "DETAIL"
    for user in each_user(shared):
        entries = {raw(k): pointee(v) for k, v in hash_map(user["command_ids"]["entries_"])}
        for command_id in sorted(entries):
            if (entry := entries[command_id]) is not None:
                for use in uses_of(entry):
                    yield user_name(user), quoted(command_id), *use


def tabulate(rows: Iterator[Row]) -> str:
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)
    return "".join(line + "\n" for line in lines)
