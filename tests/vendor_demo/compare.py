"""Reads the vendor's demo database through a C program, and compares it with its source files.

The expected record buffers are built here, from the JSON, the CSV and the FDT text alone.
Usage: compare.py READ_FILE_PROGRAM FIXTURE_FOLDER
"""

import csv
import itertools
import json
import os
import subprocess
import sys
from pathlib import Path

SKIPPED = 77


def read_fields(path):
    """Yields name, length, format, whether it is MU, and the PE group that it lies in."""
    group = None
    for line in path.read_text().splitlines():
        if "=" in line:
            continue
        level, name, *rest = line.split(",")
        if level == "1":
            group = name if rest == ["PE"] else None
        if len(rest) >= 2:
            yield name, int(rest[0]), rest[1], "MU" in rest, group


def flatten(record):
    flat = {}
    for name, value in record.items():
        flat.update(flatten(value) if isinstance(value, dict) else {name: value})
    return flat


def encode(value, length, kind):
    if kind == "A":
        return (value or "").encode().ljust(length)
    number = int(value or 0)
    if kind == "B":
        return number.to_bytes(length, sys.byteorder)
    if kind == "P":
        return bytes.fromhex(f"{abs(number):0{2 * length - 1}}" + "cd"[number < 0])
    assert kind == "U" and number >= 0
    return f"{number:0{length}}".encode()


def entry(values, position):
    return values[position - 1] if position <= len(values) else None


def elements(fields, records):
    """Yields each format buffer element with its bytes in every record."""
    for name, length, kind, multiple, group in fields:
        scopes = {"": records}
        if group:
            lists = [record.get(group, []) for record in records]
            yield f"{group}C", [bytes([len(each)]) for each in lists]
            scopes = {
                n: [entry(each, n) or {} for each in lists]
                for n in range(1, max(map(len, lists)) + 2)
            }
        for occurrence, scope in scopes.items():
            if not multiple:
                yield f"{name}{occurrence}", [encode(s.get(name), length, kind) for s in scope]
                continue
            # Every MU field of these files has NU, so its null values are not kept.
            lists = [[value for value in s.get(name, []) if value] for s in scope]
            yield f"{name}{occurrence}C", [bytes([len(each)]) for each in lists]
            for n in range(1, max(map(len, lists)) + 2):
                element = f"{name}{occurrence}({n})" if group else f"{name}{n}"
                yield element, [encode(entry(each, n), length, kind) for each in lists]


def compare(program, folder, stem, records, count):
    assert len(records) == count
    names, columns = zip(*elements(read_fields(folder / f"{stem}.fdt"), records), strict=True)
    buffers = [b"".join(values) for values in zip(*columns, strict=True)]
    expected = [f"{r['ISN']} {buffer.hex()}" for r, buffer in zip(records, buffers, strict=True)]
    for block, command in itertools.product(["ACB", "ACBX"], ["L2", "L1"]):
        arguments = [block, command, stem.split("-")[0], ",".join(names) + "."]
        lines = subprocess.run(
            [program, *arguments, str(len(buffers[0]))],
            env=os.environ | {"ADAMINI_DB": str(folder)},
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        ).stdout.splitlines()
        for found, wanted in itertools.zip_longest(lines, expected):
            assert found == wanted, f"{stem} by {block} {command}:\n{found}\n{wanted}"
        print(f"{stem} by {block} {command}: {len(lines)} records of {len(names)} elements agree")


def main(program, folder):
    if not folder.is_dir():
        print(f"skipped: there is no {folder}")
        sys.exit(SKIPPED)
    employees = json.loads((folder / "11-employees.json").read_text(encoding="utf-8"))
    compare(program, folder, "11-employees", [flatten(each) for each in employees], 1107)
    with (folder / "12-vehicles.csv").open(encoding="utf-8", newline="") as vehicles:
        compare(program, folder, "12-vehicles", list(csv.DictReader(vehicles)), 773)


main(sys.argv[1], Path(sys.argv[2]))
