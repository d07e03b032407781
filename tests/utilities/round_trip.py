"""Takes file 11 to the mainframe's form and back, and prints each step's time and memory.

Unload, decompress to EBCDIC VB, cut into three concatenated parts, compress, load: the export must
be the same as before. Generated records are also encoded here, to check the extract byte for byte.
"""

import argparse
import filecmp
import json
import random
import resource
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SKIPPED = 77
SEED = 1
FDT = """1,AA,8,A,DE,UQ
1,AE,20,A,DE,NU
1,AB,4,B
1,AF,4,F,DE
1,AU,5,U
1,AZ,3,A,DE,MU,NU
1,AQ,PE
2,AR,3,A,NU
2,AS,5,P,NU
2,AT,3,P,MU,NU
1,VA,0,A,NU
S1=AE(1,4),AA(1,2)
"""


def generate(count):
    rng = random.Random(SEED)
    for number in range(count):
        yield {
            "ISN": 3 * number + 1,
            "AA": f"{number * 7919 % 10**8:08}",
            "AE": "".join(rng.choices("ABCDEFGHIJKLMNOPQRSTUVWXYZ!&", k=rng.randint(1, 20))),
            "AB": rng.getrandbits(32),
            "AF": rng.randint(-(2**31), 2**31 - 1),
            "AU": rng.randint(-99999, 99999),
            "AZ": rng.sample(["ENG", "FRE", "GER", "IT"], rng.randint(0, 3)),
            "AQ": [
                {
                    "AR": "EUR",
                    "AS": rng.randint(-(10**8), 10**8),
                    "AT": rng.sample(range(1, 99999), rng.randint(0, 2)),
                }
                for _ in range(rng.randint(0, 3))
            ],
            "VA": "x" * rng.randint(1, 40),
        }


def text(value, length):
    return value.ljust(length).encode("cp037")


def packed(value, length):
    return bytes.fromhex(f"{abs(value):0{2 * length - 1}}" + ("d" if value < 0 else "c"))


def zoned(value, length):
    digits = text(f"{abs(value):0{length}}", length)
    return digits[:-1] + bytes([digits[-1] & 0xDF]) if value < 0 else digits


def counted(entries, empty):
    return bytes([len(entries) or 1]) + (b"".join(entries) or empty)


def income(entry):
    bonuses = counted([packed(bonus, 3) for bonus in entry["AT"]], packed(0, 3))
    return text(entry["AR"], 3) + packed(entry["AS"], 5) + bonuses


def encode(record):
    data = b"".join(
        [
            struct.pack(">I", record["ISN"]),
            text(record["AA"], 8),
            text(record["AE"], 20),
            struct.pack(">Ii", record["AB"], record["AF"]),
            zoned(record["AU"], 5),
            counted([text(language, 3) for language in record["AZ"]], text("", 3)),
            counted([income(e) for e in record["AQ"]], income({"AR": "", "AS": 0, "AT": []})),
            bytes([len(record["VA"]) + 1]) + text(record["VA"], 0),
        ]
    )
    return struct.pack(">HH", len(data) + 4, 0) + data


def write_fixture(folder, count, expected):
    folder.mkdir()
    (folder / "11.fdt").write_text(FDT)
    with (folder / "11.jsonl").open("w") as lines, expected.open("wb") as extract:
        for record in generate(count):
            lines.write(json.dumps(record) + "\n")
            extract.write(encode(record))


def split_blocks(extract, parts, unblocked):
    """Deals whole blocks out to the parts, and writes all records without their BDWs."""
    size = extract.stat().st_size
    with extract.open("rb") as source, unblocked.open("wb") as records:
        for number, path in enumerate(parts, 1):
            with path.open("wb") as part:
                while source.tell() < size * number // len(parts):
                    word = source.read(4)
                    block = source.read(struct.unpack(">H", word[:2])[0] - 4)
                    assert len(block) + 4 <= 3000, "a block exceeds BLKSIZE"
                    part.write(word + block)
                    records.write(block)
            assert path.stat().st_size > 0


def anonymous_kilobytes(pid):
    """The process's own memory, without the file pages that the system caches for it."""
    for line in Path(f"/proc/{pid}/status").read_text().splitlines():
        if line.startswith("RssAnon:"):
            return int(line.split()[1])
    return 0


class Runner:
    def __init__(self, program, megabytes):
        self.program = program
        self.megabytes = megabytes

    def limit(self):
        if self.megabytes:
            resource.setrlimit(resource.RLIMIT_DATA, (self.megabytes << 20,) * 2)

    def __call__(self, *arguments, cards="", output=None):
        start = time.monotonic()
        process = subprocess.Popen(
            [self.program, *map(str, arguments)],
            stdin=subprocess.PIPE,
            stdout=output or subprocess.DEVNULL,
            preexec_fn=self.limit,
        )
        process.stdin.write(cards.encode())
        process.stdin.close()
        peak = 0
        while process.poll() is None:
            peak = max(peak, anonymous_kilobytes(process.pid))
            time.sleep(0.005)
        step = cards[:17] or arguments[0]
        print(f"{step:18} {time.monotonic() - start:6.1f} s {peak / 1024:6.1f} MB", flush=True)
        assert process.returncode == 0, f"{step} ended with {process.returncode}"


def round_trip(run, fixture, work):
    old, new = work / "old", work / "new"
    run("create", old, "--from", fixture)
    run("create", new)
    run("adauld", "--db", old, "--dd", f"DDOUT1={work}/unload", cards="ADAULD FILE=11")
    run(
        *("adacmp", "--dd", f"DDEBAND={work}/unload"),
        *("--dd", f"DDAUSBA={work}/extract,RECFM=VB,BLKSIZE=3000,BDW=YES"),
        cards="ADACMP DECOMPRESS ISN,UACODE=37",
    )
    split_blocks(work / "extract", [work / "a", work / "b", work / "c"], work / "unblocked")
    run(
        *("adacmp", "--db", old, "--dd", f"DDAUSBA={work}/compressed"),
        *("--dd", f"DDEBAND={work}/a,RECFM=VB,BLKSIZE=3000"),
        *("--dd", f"DDEBAN01={work}/b", "--dd", f"EBAND02={work}/c"),
        cards="ADACMP COMPRESS   FDT=11\r\nADACMP USERISN,UACODE=37\r\n",
    )
    run("adalod", "--db", new, "--dd", f"DDEBAND={work}/compressed", cards="ADALOD LOAD FILE=11")
    run("verify", new)
    for database in (old, new):
        with database.with_suffix(".jsonl").open("wb") as export:
            run("export", database, "--file", 11, output=export)
    assert (work / "old.jsonl").stat().st_size > 0
    assert filecmp.cmp(work / "old.jsonl", work / "new.jsonl", shallow=False), "records differ"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--records", type=int, help="how many to generate; 300 at least")
    source.add_argument("--fixture", type=Path, help="a folder with a file 11")
    parser.add_argument("--memory-limit", type=int, help="for each step, in megabytes")
    options = parser.parse_args()
    if options.fixture and not options.fixture.is_dir():
        print(f"skipped: there is no {options.fixture}")
        return SKIPPED
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        if options.records:
            print(f"{options.records} records from seed {SEED}")
            write_fixture(work / "fixture", options.records, work / "expected")
        run = Runner(options.program, options.memory_limit)
        round_trip(run, options.fixture or work / "fixture", work)
        if options.records:
            assert filecmp.cmp(work / "expected", work / "unblocked", shallow=False), "bytes differ"
    return 0


if __name__ == "__main__":
    sys.exit(main())
