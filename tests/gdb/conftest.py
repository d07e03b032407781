import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def pytest_addoption(parser):
    parser.addoption("--library-dir", default=ROOT / "build/debug/lib", help="of a debug build")
    parser.addoption("--gdb-script", default=ROOT / "tools/gdb/adamini.py")


@pytest.fixture(scope="session")
def gdb(request, tmp_path_factory):
    """Runs gdb commands on two_users.c, and returns what each printed."""
    library = Path(request.config.getoption("--library-dir")).resolve()
    program = tmp_path_factory.mktemp("gdb") / "two_users"
    source = ROOT / "tests/gdb/two_users.c"
    flags = [f"-I{ROOT}/api/include", f"-L{library}", f"-Wl,-rpath,{library}", "-ladalnkx"]
    subprocess.run(["gcc", "-g", source, "-o", program, *flags], check=True)
    setup = [
        f"source {request.config.getoption('--gdb-script')}",
        "set breakpoint pending on",
        f"set environment ADAMINI_DB=1={ROOT}/docs/examples/fixture",
    ]

    def run(*commands):
        arguments = ["gdb", "-nx", "-batch", "-iex", "set debuginfod enabled off", program]
        for command in setup:
            arguments += ["-ex", command]
        for command in commands:
            arguments += ["-ex", r"echo <next>\n", "-ex", command]
        output = subprocess.check_output(
            arguments, stderr=subprocess.STDOUT, text=True, timeout=300
        )
        assert "Python Exception" not in output
        return output.split("<next>\n")[1:]

    return run
