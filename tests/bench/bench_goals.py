"""The goals "maximum" and "total", beside HiGHS and LEMON's dimacs-solver."""

import re
import shutil
import subprocess
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import families
import numpy as np
from harness import data, report, scratch, singular
from scipy import optimize, sparse

SEEDS = (1, 2, 3)
REPEATS = 21  # of the runs that take milliseconds

MINCOST = {
    "glpk-sample": "213",
    "lemon-test1": "5240",
    "lemon-test3": "5970",
    "lemon-test8": "infeasible",
    "lemon-test9": "6360",
    "lemon-test14": "-40000",
    "mcfclass-Network1": "250408004",
    "mcfclass-Network3": "12909051",
    "networkx-netgen-2": "6749969302",
}
FIXED_CHARGE = {
    "bk4x3": "350",
    "bal8x12": "471.55",
    "ran10x10a": "1499",
    "k10x90": "568",
    "g40x132": "26629",
    "sp50x100": "50968",
    "l61x114": "60085",
}


@dataclass
class Answer:
    seconds: float
    value: float
    bound: float
    proven: bool

    def __str__(self) -> str:
        bound = "" if self.proven else f" (bound {self.bound:.10g})"
        return f"{self.value:.10g}{bound} in {self.seconds:.2f} s"


def rational(row: str) -> Fraction:
    denominator, numerator = re.findall(r"-?\d+", row)
    return Fraction(int(numerator), int(denominator))


def ours(path: Path, goal: str, limit: float) -> Answer:
    run = singular(
        f"""
        tick();
        def S = mpflowsolve(mpflowread("{path}"), "goal", "{goal}", "seconds", {limit});
        tock("seconds");
        tell("outcome", S.outcome);
        tell("maximum", "1," + string(transpose(S.satisfied) * (1:size(S.satisfied))));
        tell("total", S.total);
        tell("bound", S.bound);
        """
    )
    value, bound = (float(rational(run.told[name])) for name in (goal, "bound"))
    return Answer(run.seconds("seconds"), value, bound, run.told["outcome"] == "pareto")


class Milp:
    """A model for HiGHS, built column by column."""

    def __init__(self, lower: list[float], upper: list[float]) -> None:
        self.sides = lower, upper
        self.entries: list[tuple[int, int, int]] = []
        self.columns: list[tuple[float, int, bool]] = []

    def add(self, entries: list[tuple[int, int]], cost: float, most: int, integer: bool) -> None:
        self.entries += [(row, len(self.columns), entry) for row, entry in entries]
        self.columns.append((cost, most, integer))

    def minimise(self, limit: float) -> Answer:
        rows, columns, entries = zip(*self.entries)
        costs, most, integer = (np.array(part, dtype=float) for part in zip(*self.columns))
        shape = len(self.sides[0]), len(costs)
        matrix = sparse.csr_matrix((entries, (rows, columns)), shape=shape)
        start = time.perf_counter()
        result = optimize.milp(
            costs,
            constraints=optimize.LinearConstraint(matrix, *self.sides),
            integrality=integer,
            bounds=optimize.Bounds(0, most),
            options={"time_limit": limit, "mip_rel_gap": 0},
        )
        seconds = time.perf_counter() - start
        if result.x is None:
            return Answer(seconds, np.inf, -np.inf, False)
        return Answer(seconds, round(result.fun, 6), result.mip_dual_bound, result.status == 0)


def highs_tables(instance: families.Instance, costs: list[list[int]], limit: float) -> Answer:
    """With one binary per arc and flow value."""
    right: list[float] = [*instance.supplies().values(), *[1] * len(instance.arcs)]
    model = Milp(right, right)
    for row, (arc, table) in enumerate(zip(instance.arcs, costs), instance.nodes):
        for flow, cost in enumerate(table):
            model.add([(arc.tail - 1, flow), (arc.head - 1, -flow), (row, 1)], cost, 1, True)
    return model.minimise(limit)


def least_feasible_costs(instance: families.Instance) -> list[int]:
    """An arc's feasible flows are all the integers between two linear programs' optima."""
    matrix = np.zeros((instance.nodes, len(instance.arcs)))
    for number, arc in enumerate(instance.arcs):
        matrix[arc.tail - 1, number], matrix[arc.head - 1, number] = 1, -1
    supplies = list(instance.supplies().values())
    bounds = [(0, arc.capacity) for arc in instance.arcs]
    least = []
    for unit, arc in zip(np.eye(len(instance.arcs)), instance.arcs):
        low, high = (
            round(sign * optimize.linprog(sign * unit, None, None, matrix, supplies, bounds).fun)
            for sign in (1, -1)
        )
        least.append(min(arc.table[flow] for flow in range(low, high + 1)))
    return least


def highs_maximum(instance: families.Instance, limit: float) -> Answer:
    """Finding out which flows satisfy a player is not counted in HiGHS's time."""
    pairs = zip(instance.arcs, least_feasible_costs(instance))
    rewards = [[-(cost == least) for cost in arc.table] for arc, least in pairs]
    peer = highs_tables(instance, rewards, limit)
    return Answer(peer.seconds, -peer.value, float(np.floor(1e-6 - peer.bound)), peer.proven)


def highs_fixed_charge(path: Path, limit: float) -> Answer:
    """The usual model: a flow and a switch per arc."""
    text = path.read_text(encoding="utf-8")
    ((nodes, count),) = (map(int, sizes) for sizes in re.findall(r"(?m)^p min (\d+) (\d+)", text))
    supplies = [0.0] * nodes
    for node, supply in re.findall(r"(?m)^n (\d+) (\S+)", text):
        supplies[int(node) - 1] = float(supply)
    model = Milp(supplies + [-np.inf] * count, supplies + [0] * count)
    arcs = re.findall(r"(?m)^a (\d+) (\d+) 0 (\d+) (\S+)\*x\+if\(x>0,(\S+),0\)", text)
    for row, (tail, head, most, slope, charge) in enumerate(arcs, nodes):
        ends = [(int(tail) - 1, 1), (int(head) - 1, -1)]
        model.add([*ends, (row, 1)], float(slope), int(most), False)
        model.add([(row, -int(most))], float(charge), 1, True)
    return model.minimise(limit)


def agree(answer: Answer, peer: Answer) -> bool:
    """Whether the ranges that the two leave for the optimum overlap."""
    (low, high), (peer_low, peer_high) = (sorted((a.value, a.bound)) for a in (answer, peer))
    return low <= peer_high + 1e-4 and peer_low <= high + 1e-4


def bench_maximum(arcs: int, limit: float, speedup: int | None) -> None:
    for seed in SEEDS:
        instance = families.ordinary(arcs // 4, arcs, seed)
        answer = ours(scratch("problem.min", instance.dimacs()), "maximum", limit)
        peer = highs_maximum(instance, limit)
        if speedup is None:
            target, met = "more satisfied", answer.value > peer.value
        else:
            target = "no slower" if speedup == 1 else f"{speedup} times faster"
            met = answer.proven and speedup * answer.seconds <= peer.seconds
        figures = f"{answer}, HiGHS {peer}"
        report(f"maximum, {arcs} arcs, seed {seed}", figures, target, met and agree(answer, peer))


def bench_tables(arcs: int, limit: float) -> None:
    for seed in SEEDS:
        instance = families.ordinary(arcs // 4, arcs, seed)
        answer = ours(scratch("problem.min", instance.dimacs()), "total", limit)
        peer = highs_tables(instance, [arc.table for arc in instance.arcs], limit)
        job = f"total, {arcs} arcs, seed {seed}"
        report(job, f"{answer}, HiGHS {peer}", "they agree", agree(answer, peer))


def lemon_seconds(path: Path) -> tuple[float, float]:
    """The least time of the whole command, and of what it reports for its network simplex."""
    whole, simplex = [], []
    for _ in range(REPEATS):
        start = time.perf_counter()
        done = subprocess.run(
            ["dimacs-solver", "-long", str(path)], capture_output=True, text=True, check=True
        )
        whole.append(time.perf_counter() - start)
        reported = re.findall(r"NetworkSimplex.*real: (\S+)s", done.stdout + done.stderr)
        simplex.append(max(map(float, reported), default=0))
    return min(whole), min(simplex)


def bench_mincost(folder: Path) -> None:
    """Both sides go from the file to the answer; ours in a Singular that is already running."""
    if shutil.which("dimacs-solver") is None:
        print("  skipped: LEMON's dimacs-solver is not on the PATH")
        return
    for name, optimum in MINCOST.items():
        path = folder / f"{name}.min"
        told = singular(
            f"""
            mpflowproblem P; mpflowresult S;
            for (int i = 0; i < {REPEATS}; i++) {{
              tick(); P = mpflowread("{path}"); tock("read" + string(i));
              tick(); S = mpflowsolve(P, "goal", "total"); tock("solve" + string(i));
            }}
            tell("outcome", S.outcome);
            if (S.outcome == "pareto") {{ tell("total", S.total); }}
            """
        ).told
        found = str(rational(told["total"])) if "total" in told else told["outcome"]
        read, solve = (
            min(float(told[f"{step}{i}"]) for i in range(REPEATS)) for step in ("read", "solve")
        )
        whole, simplex = lemon_seconds(path)
        figures = (
            f"{found} in {1e3 * read:.2f} + {1e3 * solve:.2f} ms to read and solve, "
            f"LEMON {1e3 * whole:.2f} ms ({1e3 * simplex:.2f} in its simplex)"
        )
        met = found == optimum and read + solve <= 3 * whole
        report(f"total, {name}", figures, f"{optimum} within 3 times LEMON", met)


def bench_fixed_charge(folder: Path) -> None:
    for name, optimum in FIXED_CHARGE.items():
        path = folder / f"{name}.min"
        answer, peer = ours(path, "total", 60), highs_fixed_charge(path, 60)
        met = answer.proven and answer.value == float(optimum)
        report(f"total, {name}", f"{answer}, HiGHS {peer}", f"{optimum} within 60 s", met)
    path = folder / "n3700.min"
    report("total, n3700", f"{ours(path, 'total', 15)}, HiGHS {highs_fixed_charge(path, 15)}")


def main() -> None:
    bench_maximum(60, 60, 1)
    bench_maximum(80, 60, 3)
    bench_maximum(160, 15, None)
    bench_tables(60, 15)
    if folder := data("mincost"):
        bench_mincost(folder)
    if folder := data("fixed-charge"):
        bench_fixed_charge(folder)


if __name__ == "__main__":
    main()
