"""tidy.py BUILD CACHE: runs clang-tidy on each source file that has not passed in this form before.

A pass is remembered under a digest of the tool, its configuration, the compile command, and the
text of the file and of our headers that it reaches. The checkout's path is no part of it.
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


def check(build: Path, source: Path, stamp: Path) -> bool:
    run = subprocess.run(
        ["clang-tidy", "--quiet", "-p", build, "--extra-arg=-w", source],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        check=False,
    )
    if run.returncode == 0:
        stamp.touch()
    else:
        print(run.stdout.decode(errors="replace"), flush=True)
    return run.returncode == 0


def main(build: Path, cache: Path) -> int:
    cache.mkdir(parents=True, exist_ok=True)
    version = subprocess.check_output(["clang-tidy", "--version"]).split(b"Host CPU")[0]
    tool = version + (ROOT / ".clang-tidy").read_bytes()
    stamps = {
        Path(entry["file"]): cache / digest(Path(entry["file"]), entry["command"], tool)
        for entry in json.loads((build / "compile_commands.json").read_text())
        if build.resolve() not in Path(entry["file"]).parents
    }
    stale = [source for source, stamp in stamps.items() if not stamp.exists()]
    print(f"clang-tidy: {len(stale)} of {len(stamps)} files to check", flush=True)
    with ThreadPoolExecutor(int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", "1"))) as pool:
        passed = list(pool.map(lambda source: check(build, source, stamps[source]), stale))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
