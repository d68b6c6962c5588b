"""What the benchmarks share: running Singular, finding public data, and reporting."""

import os
import re
import resource
import subprocess
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
_SCRATCH = tempfile.TemporaryDirectory(prefix="mpflow-bench-")

# `tick();` ... `tock("name");` reports the wall-clock seconds in between, and
# `tell("name", value);` any value.
_PRELUDE = """
LIB "mpflow.lib";
system("--ticks-per-sec", 1000000);
int benchstart;
proc tick() { benchstart = rtimer; }
proc tell(string name, def value) { print("@@ " + name + " " + string(value)); }
proc tock(string name) { tell(name, string(rtimer - benchstart) + "e-6"); }
"""
_ENDING = """
tell("end", system("sh", "grep VmHWM /proc/" + string(system("pid")) + "/status"));
quit;
"""


@dataclass
class Run:
    told: dict[str, str]
    megabytes: float  # peak resident size
    finished: bool  # False if it was cut off

    def seconds(self, name: str) -> float:
        return float(self.told[name])


def scratch(name: str, text: str) -> Path:
    """Writes a file that lasts until the benchmark ends."""
    path = Path(_SCRATCH.name) / name
    path.write_text(text, encoding="utf-8")
    return path


def data(folder: str) -> Path | None:
    """A folder of the public instances under $MPFLOW_DATA, or None with a word on why."""
    root = os.environ.get("MPFLOW_DATA")
    if root and (Path(root) / folder).is_dir():
        return Path(root).resolve() / folder
    print(f"  skipped: MPFLOW_DATA does not name a directory that holds {folder}/")
    return None


def _peak_kilobytes(reported: int, output: str) -> int:
    """The kernel's report covers Singular's children, but starts from this process's own size."""
    own = re.search(r"^VmHWM:\s*(\d+)", output, re.MULTILINE)
    if own is None or reported > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss:
        return reported
    return int(own[1])


def singular(script: str, limit: float = 600) -> Run:
    """Runs a script in a new Singular, and cuts it off after `limit` seconds."""
    path = scratch("script.sing", _PRELUDE + script + _ENDING)
    with subprocess.Popen(
        ["Singular", "-q", "--no-rc", "--no-tty", str(path)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env={**os.environ, "SINGULARPATH": str(ROOT / "build")},
    ) as process:
        timer = threading.Timer(limit, process.kill)
        timer.start()
        output = process.stdout.read() if process.stdout else ""
        timer.cancel()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if "   ? " in output or "Segment fault" in output:
        raise RuntimeError(f"Singular reported an error:\n{output}")
    words = [line.split(" ", 2) for line in output.splitlines() if line.startswith("@@ ")]
    told = {name: value for _, name, value in words}
    return Run(told, _peak_kilobytes(usage.ru_maxrss, output) / 1024, "end" in told)


def report(job: str, figures: str, target: str = "", met: bool | None = None) -> None:
    """Prints one line of results."""
    verdict = "" if met is None else f"  [{'met' if met else 'MISSED'}: {target}]"
    print(f"  {job:<36} {figures}{verdict}", flush=True)
