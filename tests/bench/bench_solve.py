"""mpflowsolve in its default mode, beside HiGHS on the summed cost."""

import time
from pathlib import Path
from random import Random

import families
import numpy as np
from harness import Run, data, report, scratch, singular
from scipy import optimize, sparse

SEEDS = (1, 2, 3)


def solve(path: Path, options: str = "", limit: int = 60) -> Run:
    return singular(
        f"""
        tick(); def P = mpflowread("{path}"); tock("read");
        tick(); def S = mpflowsolve(P, "seconds", {limit} {options}); tock("solve");
        tell("outcome", S.outcome);
        tell("satisfied", transpose(S.satisfied) * (1:size(S.satisfied)));
        """
    )


def highs_seconds(instance: families.Instance) -> float:
    """Minimises the summed cost, with one binary per arc and flow value."""
    rows: list[int] = []
    columns: list[int] = []
    entries: list[int] = []
    costs: list[int] = []
    for number, arc in enumerate(instance.arcs):
        for flow, cost in enumerate(arc.table):
            rows += [arc.tail - 1, arc.head - 1, instance.nodes + number]
            columns += [len(costs)] * 3
            entries += [flow, -flow, 1]
            costs.append(cost)
    right = list(instance.supplies().values()) + [1] * len(instance.arcs)
    matrix = sparse.csr_matrix((entries, (rows, columns)), shape=(len(right), len(costs)))
    start = time.perf_counter()
    optimize.milp(
        np.array(costs),
        constraints=optimize.LinearConstraint(matrix, right, right),
        integrality=np.ones(len(costs)),
        bounds=optimize.Bounds(0, 1),
        options={"time_limit": 60},
    )
    return time.perf_counter() - start


def describe(run: Run) -> str:
    return (
        f"{run.seconds('solve'):.3f} s + {run.seconds('read'):.3f} s reading, "
        f"{run.megabytes:.0f} MB, {run.told['outcome']}, {run.told['satisfied']} satisfied"
    )


def within(run: Run, seconds: float) -> bool:
    return run.told["outcome"] != "limit" and run.seconds("solve") + run.seconds("read") <= seconds


def family(name: str, arcs: int, seconds: float | None, shuffled: bool = False) -> None:
    for seed in SEEDS:
        instance = getattr(families, name)(arcs // 4, arcs, seed)
        order = ",".join(map(str, Random(seed).sample(range(1, arcs + 1), arcs)))
        options = f', "order", intvec({order})' if shuffled else ""
        run = solve(scratch("problem.min", instance.dimacs()), options)
        job = f"{name} {arcs}{', random order' if shuffled else ''}, seed {seed}"
        if seconds is None:
            report(job, describe(run))
        else:
            met = within(run, seconds) and run.megabytes <= 500
            report(job, describe(run), f"{seconds} s, 500 MB", met)


def main() -> None:
    for seed in SEEDS:
        instance = families.ordinary(20, 80, seed)
        ours = solve(scratch("problem.min", instance.dimacs())).seconds("solve")
        peer = highs_seconds(instance)
        figures = f"{ours:.4f} s, HiGHS {peer:.2f} s: {peer / ours:.0f} times"
        report(f"ordinary 80, seed {seed}", figures, "100 times", peer >= 100 * ours)
    family("distinct", 10_000, 1)
    family("distinct", 100_000, 30)
    family("ordinary", 2_000, 10)
    family("ordinary", 20_000, None)
    family("ordinary", 20_000, None, shuffled=True)
    for folder in filter(None, map(data, ("mincost", "fixed-charge"))):
        for path in sorted(folder.glob("*.min")):
            run = solve(path)
            report(path.stem, describe(run), "10 s", within(run, 10))


if __name__ == "__main__":
    main()
