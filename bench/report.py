"""Writes a run's figures into the performance page, and draws its chart.

Usage: report.py RESULTS.json PAGE.md
"""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

SMALL, LARGE, HUGE = 100_000, 1_000_000, 10_000_000

# A build that has just ended leaves a load of about the number of cores.
BUSY_LOAD = 1.5 * (os.cpu_count() or 1)
BUSY = "\n**The machine was busy: the times are several times too long and the ratios are rough.**"

# The counters of each benchmark, by its name and the number of records.
Results = dict[tuple[str, int], dict[str, float]]


@dataclass(frozen=True)
class Row:
    label: str
    benchmark: str
    goal: float | None = None
    ours: str = "adamini"
    other: str = "sqlite"
    charted: bool = True


AGAINST_SQLITE = [
    Row("L1, random ISN", "l1", 6),
    Row("L1, wide record", "l1_wide"),
    Row("L2, one record a call", "l2", 4),
    Row("L2, multifetch of 100", "l2_multifetch", 10),
    Row("L3", "l3", 2),
    Row("S1 on a unique key, with the record", "s1_key", 3),
    Row("S1 on a rare value", "s1_rare"),
    Row("S1 on a common value", "s1_common", charted=False),
    Row("S1 on a rare and a common value", "s1_rare_and_common"),
    Row("N1, an ET every 100, flush included", "n1", 4),
    Row("N1, with pool and round in proportion to the file", "n1_in_proportion"),
    Row("L4 + A1 + ET, not synced", "update", 5),
    Row("L4 + A1 + ET, flush included", "update_flushed"),
    Row("L4 + A1 + ET, synced, 1 user", "update_synced"),
    Row("L4 + A1 + ET, synced, 8 users", "update_synced_users", 2),
    Row("Import, per record", "import", 2),
    Row("Reset after a small test", "reset", 100, charted=False),
    Row("Attach as scratch", "reset", 100, ours="attach", charted=False),
]

AGAINST_FLOORS = [
    Row("L1, against `mdb_get`", "l1", other="lmdb"),
    Row("L2, against an LMDB cursor", "l2", other="lmdb"),
    Row("N1, against LMDB's puts of its three index entries", "index_entries", other="lmdb"),
    Row("N1, against N1 without descriptors", "index_entries", other="no_descriptors"),
    Row("N1 of a value with a million ISNs, against a new one", "common_value", other="small_file"),
    Row("A synced ET, against `pwrite` and `fdatasync`", "update_synced", 0.85, other="fdatasync"),
    Row("L1 on two threads, against one", "two_threads", 1.6, other="one_thread"),
    Row("L1 over ADATCP, against a TCP echo", "adatcp", 0.67, other="echo"),
]


def duration(nanoseconds: float) -> str:
    for unit, size in (("s", 1e9), ("ms", 1e6), ("µs", 1e3)):
        if nanoseconds >= size * 0.9995:
            return f"{nanoseconds / size:.3g} {unit}"
    return f"{nanoseconds:.3g} ns"


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = "|---|" + "--:|" * (len(header) - 1)
    head, *body = ("| " + " | ".join(row) + " |" for row in [header, *rows])
    return "\n".join([head, rule, *body])


def ratio(row: Row, counters: dict[str, float]) -> float:
    return counters[row.other] / counters[row.ours]


def cells(row: Row, counters: dict[str, float] | None) -> list[str]:
    if counters is None:
        return ["", "", ""]
    times = ratio(row, counters)
    missed = row.goal is not None and times < row.goal
    text = f"{times:,.0f}" if times >= 100 else f"{times:.{2 if missed or times < 2 else 1}f}"
    text = f"{text} (missed)" if missed else f"**{text}**"
    return [duration(counters[row.ours]), duration(counters[row.other]), text]


def comparison(rows: list[Row], results: Results, sizes: list[int], other: str) -> str:
    header = ["Work", "Goal"]
    for size in sizes:
        header += [f"adamini at {size:,}", other, "Ratio"]
    body = [
        [row.label, f"{row.goal:g}" if row.goal else ""]
        + [cell for size in sizes for cell in cells(row, results.get((row.benchmark, size)))]
        for row in rows
        if (row.benchmark, sizes[0]) in results
    ]
    return table(header, body)


def space(results: Results, sizes: list[int]) -> str:
    rows = [
        ("On disk after the import", "import", "adamini_bytes"),
        ("The same in SQLite", "import", "sqlite_bytes"),
        ("Peak memory outside the map, adding a million records", "memory", "peak_bytes"),
    ]
    return table(
        ["Records", *(f"{size:,}" for size in sizes)],
        (
            [label, *(megabytes(results[name, size][counter]) for size in sizes)]
            for label, name, counter in rows
        ),
    )


def first_answer(results: Results) -> str:
    counters = results["first_answer", SMALL]
    return (
        "A new process loads a fixture of 1,000 records and has its first answer after "
        f"{duration(counters['adamini'])}, with\n{megabytes(counters['peak_bytes'])} resident. "
        "The goals are 20 ms and 30 MB."
    )


def draw(results: Results, chart: Path) -> None:
    lines = []
    for row in (row for row in AGAINST_SQLITE if row.charted and (row.benchmark, SMALL) in results):
        runs = (results.get((row.benchmark, size)) for size in (SMALL, LARGE))
        ratios = (str(ratio(row, run)) if run else "NaN" for run in runs)
        lines.append("\t".join([row.label, str(row.goal or "NaN"), *ratios]))
    terminal = "svg" if chart.suffix == ".svg" else "pngcairo"
    script = [
        f'set terminal {terminal} size 860,600 font "sans-serif,11" noenhanced background "white"',
        "set encoding utf8",
        f'small = "{SMALL:,} records"; large = "{LARGE:,} records"',
        "$rows << END",
        *lines,
        "END",
        Path(__file__).with_name("chart.gp").read_text(encoding="utf-8"),
    ]
    drawn = subprocess.run(
        ["gnuplot"], input="\n".join(script).encode(), stdout=subprocess.PIPE, check=True
    )
    chart.write_bytes(drawn.stdout)


def machine(context: dict[str, object], load: float) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text(encoding="utf-8"))
    return (
        f"Measured on {context['num_cpus']} cores ({model[1] if model else 'unknown model'}) "
        f"against SQLite {context['sqlite']}. The load average at the start was {load:.1f}."
    ) + (BUSY if load > BUSY_LOAD else "")


def replace_section(page: Path, name: str, parts: list[str]) -> None:
    begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
    before, _, rest = page.read_text(encoding="utf-8").partition(begin)
    _, found, after = rest.partition(end)
    if not found:
        sys.exit(f"{page}: expected the lines {begin} and {end}")
    page.write_text(before + "\n\n".join([begin, *parts, end]) + after, encoding="utf-8")


def main(results_path: Path, page: Path) -> None:
    run = json.loads(results_path.read_text(encoding="utf-8"))
    results: Results = {}
    for counters in run["benchmarks"]:
        name, size = counters["name"].split("/")[:2]
        results[name, int(size)] = counters
    large = ("l1", HUGE) in results
    sizes = [LARGE, HUGE] if large else [SMALL, LARGE]
    parts = [
        machine(run["context"], run["context"]["load_avg"][0]),
        comparison(AGAINST_SQLITE, results, sizes, "SQLite"),
    ]
    if not large:
        parts += [comparison(AGAINST_FLOORS, results, sizes, "The other"), first_answer(results)]
        draw(results, page.with_suffix(".svg"))
    parts.append(space(results, sizes))
    replace_section(page, "scale" if large else "figures", parts)
    print("\n\n".join(parts))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
