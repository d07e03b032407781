"""tidy.py BUILD CACHE: runs clang-tidy on each source file that has not passed in this form before.

A pass is remembered under a digest of the tool, its configuration, the compile command, and the
text of the file and of our headers that it reaches. The checkout's path is no part of it.

Most of clang-tidy's time goes to the libraries' headers, so files with the same flags are checked
in batches, each as one translation unit.
"""

import functools
import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path.cwd()
INCLUDE = re.compile(rb'^\s*#\s*include\s*["<]([^">]+)', re.MULTILINE)
# The name that a line at the margin defines, unless it belongs to a class or is a test's macro.
DEFINITION = re.compile(
    rb"^(?!namespace|TEST_|static_assert)\w[^(=;{\n]*?[ *&](\w+)(?: final)?(?:[(\[]| [=:{])",
    re.MULTILINE,
)
BATCH = 12


@functools.cache
def own_includes(file: Path) -> list[Path]:
    folders = (file.parent, ROOT, ROOT / "api/include")
    names = [name.decode() for name in INCLUDE.findall(file.read_bytes())]
    return [folder / name for name in names for folder in folders if (folder / name).is_file()]


def reachable(source: Path) -> list[Path]:
    files = [source]
    for file in files:
        files.extend(header for header in own_includes(file) if header not in files)
    return files


def digest(source: Path, command: str, tool: bytes) -> str:
    command = command.replace(str(ROOT), "").replace(" -Werror", "")
    result = hashlib.sha256(tool + command.encode())
    for file in reachable(source):
        result.update(hashlib.sha256(file.read_bytes()).digest())
    return result.hexdigest()


def defined_names(source: Path) -> set[bytes]:
    return set(DEFINITION.findall(source.read_bytes()))


def batches(sources: list[Path]) -> list[list[Path]]:
    """Neighbours go together, unless they seem to define the same name."""
    found: list[tuple[list[Path], set[bytes]]] = []
    for source in sorted(sources):
        names = defined_names(source)
        fitting = (each for each in found if len(each[0]) < BATCH and not each[1] & names)
        if (batch := next(fitting, None)) is None:
            found.append(batch := ([], set()))
        batch[0].append(source)
        batch[1].update(names)
    return [members for members, _ in found]


def check(build: Path, batch: list[Path], stamps: dict[Path, Path]) -> bool:
    """Findings are reported only from a file on its own: in a batch, names may collide."""
    included = [f"--extra-arg=-include{source}" for source in batch[:-1]]
    run = subprocess.run(
        ["clang-tidy", "--quiet", "-p", build, "--extra-arg=-w", *included, batch[-1]],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        check=False,
    )
    output = run.stdout.decode(errors="replace")
    if run.returncode == 0:
        for source in batch:
            stamps[source].touch()
        return True
    if len(batch) == 1:
        print(output, flush=True)
        return False
    suspect = next((source for source in reversed(batch) if f"{source}:" in output), batch[-1])
    others = [source for source in batch if source != suspect]
    return check(build, [suspect], stamps) & check(build, others, stamps)


def main(build: Path, cache: Path) -> int:
    cache.mkdir(parents=True, exist_ok=True)
    version = subprocess.check_output(["clang-tidy", "--version"]).split(b"Host CPU")[0]
    tool = version + (ROOT / ".clang-tidy").read_bytes()
    commands = {
        Path(entry["file"]): entry["command"]
        for entry in json.loads((build / "compile_commands.json").read_text())
        if build.resolve() not in Path(entry["file"]).parents
    }
    stamps = {source: cache / digest(source, command, tool) for source, command in commands.items()}
    stale = [source for source, stamp in stamps.items() if not stamp.exists()]
    print(f"clang-tidy: {len(stale)} of {len(stamps)} files to check", flush=True)
    by_flags: dict[str, list[Path]] = {}
    for source in stale:
        by_flags.setdefault(commands[source].partition(" -o ")[0], []).append(source)
    work = [batch for sources in by_flags.values() for batch in batches(sources)]
    with ThreadPoolExecutor(int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", "1"))) as pool:
        passed = list(pool.map(lambda batch: check(build, batch, stamps), work))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
