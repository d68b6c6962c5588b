"""Frontiers beside Bensolve and inner, concurrent flows beside GLPK, and paths.

MPFLOW_BENSOLVE and MPFLOW_INNER name those programs; GLPK's glpsol is looked for on the PATH.
Each time is the least of a few runs. For .vlp files both sides' times include reading the file.
"""

import os
import random
import shutil
import subprocess
import time
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from harness import data, report, scratch, singular

RUNS = 3
PEER_LIMIT = 60


def timed(setup: str, call: str, answer: str) -> tuple[float, str]:
    """The seconds that `call` takes, and the value of `answer` for its result R."""
    runs = "".join(f'tick(); R = {call}; tock("t{i}");\n' for i in range(RUNS))
    run = singular(f'{setup}\ndef R;\n{runs}tell("answer", {answer});')
    return min(run.seconds(f"t{i}") for i in range(RUNS)), run.told["answer"]


def peer_run(command: list[str], words: str) -> float:
    """The least seconds that a command takes, or infinity if it does not print `words` in time."""
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        try:
            done = subprocess.run(
                command, capture_output=True, text=True, timeout=PEER_LIMIT, check=False
            )
        except subprocess.TimeoutExpired:
            return float("inf")
        if words not in done.stdout:
            return float("inf")
        times.append(time.perf_counter() - start)
        if times[-1] > 5:
            break
    return min(times)


def program(variable: str) -> str | None:
    path = shutil.which(os.environ.get(variable, ""))
    if path is None:
        print(f"  not compared: {variable} does not name the peer's program")
    return path


def bensolve(binary: str | None, path: Path) -> float | None:
    """The quicker of Bensolve's two algorithms."""
    if binary is None:
        return None
    common = [binary, str(path), "-o", str(scratch("bensolve", ""))]
    return min(peer_run(common + ["-A", a, "-a", a], "CPU time") for a in ("primal", "dual"))


def inner(binary: str | None, path: Path) -> float | None:
    if binary is None:
        return None
    return peer_run([binary, "-o", str(scratch("inner", "")), str(path)], "completed")


def compare(
    job: str, ours: tuple[float, str], name: str, peer: float | None, most: float | None = None
) -> None:
    """Reports a time, which the target wants within `most` times the peer's."""
    seconds, answer = ours
    figures = f"{seconds:.4f} s, {answer}"
    if peer is None:
        report(job, figures)
    elif peer == float("inf"):
        report(job, f"{figures}; {name} gave no answer within {PEER_LIMIT} s")
    else:
        figures += f"; {name} {peer:.3f} s, {peer / seconds:.1f} times as long"
        if most is None:
            report(job, figures)
        else:
            target = f"within {most:g} times" if most > 1 else f"{1 / most:g} times faster"
            report(job, figures, target, seconds <= most * peer)


def intmat(name: str, rows: Iterable[Iterable[int]]) -> str:
    table = [list(row) for row in rows]
    entries = ",\n".join(",".join(map(str, row)) for row in table)
    return f"intmat {name}[{len(table)}][{len(table[0])}] = {entries};\n"


POINTS = 'string(nrows(R.points)) + " points"'


def from_file(path: Path) -> tuple[float, str]:
    return timed("", f'mpflowmolp("{path}")', POINTS)


def as_network(path: Path) -> tuple[float, str]:
    """Solves a .vlp file of a flow problem with two criteria through mpflowfrontier."""
    records = [line.split() for line in path.read_text(encoding="ascii").splitlines() if line]
    nodes, arcs = next((int(r[3]), int(r[4])) for r in records if r[0] == "p")
    ends = [[0, 0] for _ in range(arcs)]
    costs = [[0] * arcs for _ in range(2)]
    supplies, capacity = [0] * nodes, [0] * arcs
    for letter, *fields in records:
        if letter == "a":
            ends[int(fields[1]) - 1][int(fields[2]) < 0] = int(fields[0])
        elif letter == "o":
            costs[int(fields[0]) - 1][int(fields[1]) - 1] = int(fields[2])
        elif letter in "ij":
            (supplies if letter == "i" else capacity)[int(fields[0]) - 1] = int(fields[-1])
    setup = intmat("E", ends) + intmat("b", [supplies]) + intmat("u", [capacity])
    return timed(setup + intmat("C", costs), "mpflowfrontier(E, b, u, C)", POINTS)


def packing_program(rows: int, criteria: int, decimals: int) -> Path:
    """A random program whose exact vertices have hundreds of digits."""
    draw = random.Random(1)
    columns = range(1, 2 * rows + 1)
    places = [f"a {i + 1} {j}" for i in range(rows) for j in columns
              if draw.random() < 0.2 or j % rows == i]
    counts = f"{len(places)} {criteria} {criteria * len(columns)}"
    places += [f"o {i + 1} {j}" for i in range(criteria) for j in columns]
    lines = [f"p vlp max {rows} {len(columns)} {counts}"]
    lines += [f"{place} {draw.uniform(1, 20):.{decimals}f}" for place in places]
    lines += [f"i {i + 1} u {draw.randint(50, 100)}" for i in range(rows)]
    lines += [f"j {j} l 0" for j in columns]
    return scratch("packing.vlp", "\n".join(lines + ["e", ""]))


def frontiers() -> None:
    bicriteria, molp = data("bicriteria"), data("molp")
    binary = program("MPFLOW_BENSOLVE")
    if bicriteria is not None:
        path = bicriteria / "ks_2000_8000_1.vlp"
        peer = bensolve(binary, path)
        compare("ks_2000_8000_1 as a network", as_network(path), "Bensolve", peer, 1 / 10)
        compare("ks_2000_8000_1 from its file", from_file(path), "Bensolve", peer, 1 / 10)
    if molp is not None:
        path = molp / "ex10.vlp"
        peer = bensolve(binary, path)
        compare("ex10", from_file(path), "Bensolve", peer, 2)
        general = timed("", f'mpflowmolp("{path}", "engine", "lp")', POINTS)
        compare('ex10 with "engine", "lp"', general, "Bensolve", peer)
        path = molp / "10-12-844-a.vlp"
        compare("10-12-844-a", from_file(path), "inner", inner(program("MPFLOW_INNER"), path), 5)
    for rows, criteria, decimals in ((100, 2, 3), (50, 3, 6)):
        path = packing_program(rows, criteria, decimals)
        job = f"{rows} rows, {criteria} criteria, {decimals} decimals"
        compare(job, from_file(path), "Bensolve", bensolve(binary, path))


@dataclass
class Network:
    arcs: list[tuple[int, int]]
    shared: list[int]
    supplies: list[list[int]]


def read_network(path: Path) -> Network:
    nodes, arcs, _, *rest = map(int, path.read_text(encoding="ascii").split())
    table, trips = rest[:4 * arcs], rest[4 * arcs:]
    supplies = [
        [demand * ((v == origin) - (v == destination)) for v in range(1, nodes + 1)]
        for origin, destination, demand in zip(trips[0::3], trips[1::3], trips[2::3])
    ]
    return Network(list(zip(table[0::4], table[1::4])), table[3::4], supplies)


def whole_program(network: Network) -> Path:
    """The feasibility program with a variable per commodity and arc, in CPLEX's LP format."""
    lines = ["minimize", "0 x0_0", "subject to"]
    for k, supplies in enumerate(network.supplies):
        terms: list[list[str]] = [[] for _ in supplies]
        for a, (tail, head) in enumerate(network.arcs):
            terms[tail - 1].append(f"+ x{k}_{a}")
            terms[head - 1].append(f"- x{k}_{a}")
        lines += [f"{' '.join(row)} = {supply}" for row, supply in zip(terms, supplies)]
    for a, most in enumerate(network.shared):
        lines += [f"+ x{k}_{a}" for k in range(len(network.supplies))] + [f"<= {most}"]
    return scratch("whole.lp", "\n".join(lines + ["end", ""]))


def glpk(network: Network, outcome: str) -> float | None:
    """The quicker of GLPK's primal and dual simplex, less the time it takes to read the program."""
    if shutil.which("glpsol") is None:
        print("  not compared: glpsol is not on the PATH")
        return None
    common = ["glpsol", "--lp", str(whole_program(network))]
    words = "OPTIMAL" if outcome == "feasible" else "NO PRIMAL FEASIBLE"
    seconds = min(peer_run(common + [method], words) for method in ("--primal", "--dual"))
    return seconds - peer_run(common + ["--check"], "lines were read")


def concurrent_flows() -> None:
    """Also with the capacities cut to just above and just below what the commodities need."""
    folder = data("multicommodity")
    if folder is None:
        return
    for name, percents in (("grid3", (100, 37, 34)), ("planar30", (100, 49, 46))):
        whole = read_network(folder / name)
        for percent in percents:
            network = replace(whole, shared=[most * percent // 100 for most in whole.shared])
            setup = intmat("E", network.arcs) + intmat("b", network.supplies)
            setup += intmat("d", [network.shared])
            ours = timed(setup, "mpflowconcurrent(E, b, d)", "R.outcome")
            most = 1 / 5 if (name, percent) == ("grid3", 100) else None
            job = f"{name}, concurrent, {percent}% capacity"
            compare(job, ours, "GLPK", glpk(network, ours[1]), most)


def paths() -> None:
    """From corner to corner of a grid with random costs in 1..10."""
    draw = random.Random(1)
    for side, criteria in ((60, 2), (30, 3), (14, 5)):
        arcs = [(v, v + 1) for v in range(1, side * side) if v % side != 0]
        arcs += [(v, v + side) for v in range(1, side * side - side + 1)]
        arcs += [(head, tail) for tail, head in arcs]
        costs = [[draw.randint(1, 10) for _ in arcs] for _ in range(criteria)]
        setup = intmat("E", arcs) + intmat("C", costs)
        seconds, answer = timed(setup, f"mpflowpaths(E, C, 1, {side * side})", POINTS)
        report(f"paths, {side} x {side} grid, {criteria} criteria", f"{seconds:.4f} s, {answer}")


if __name__ == "__main__":
    frontiers()
    concurrent_flows()
    paths()
