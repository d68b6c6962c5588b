"""Graver bases beside 4ti2, and convex multicommodity flows beside HiGHS."""

import itertools
import random
import shutil
import subprocess
import time
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_matrix

from harness import Run, report, scratch, singular


def complete_digraph(nodes: int) -> list[tuple[int, int]]:
    """With 4 nodes, the digraph of Example 3.1."""
    return list(itertools.combinations(range(1, nodes + 1), 2))


def incidence(nodes: int) -> list[list[int]]:
    arcs = complete_digraph(nodes)
    return [[(tail == v) - (head == v) for tail, head in arcs] for v in range(1, nodes + 1)]


INCIDENCE = incidence(4)
IDENTITY = [[int(i == j) for j in range(6)] for i in range(6)]
SEEDS = (1, 2, 3)

Equation = tuple[dict[int, int], int]


class Quadratic(NamedTuple):
    """The cost square x^2 + slope x on 0..most."""

    square: int
    slope: int
    most: int

    def text(self) -> str:
        return f"{self.square}*x^2+{self.slope}*x"


class Job(NamedTuple):
    """One problem, as a Singular script and as equations over variables with costs."""

    setup: str
    call: str
    costs: list[Quadratic]
    equations: list[Equation]


def matrix(name: str, rows: Sequence[Sequence[int]]) -> str:
    entries = ",\n".join(",".join(map(str, row)) for row in rows)
    return f"bigintmat {name}[{len(rows)}][{len(rows[0])}] = {entries};\n"


def strings(items: Iterable[str]) -> str:
    return "list(" + ",".join(f'"{item}"' for item in items) + ")"


def own_costs(rows: Sequence[Iterable[str]]) -> str:
    lines = [f"own[{k + 1}] = {strings(rows[k])};\n" for k in reversed(range(len(rows)))]
    return "list own;\n" + "".join(lines)


def quadratic(rng: random.Random, most: int, steepest: int = 20) -> Quadratic:
    return Quadratic(rng.randint(1, 5), rng.randint(0, steepest), most)


def network(
    arcs: list[tuple[int, int]], supplies: list[list[int]], shared: list[Quadratic]
) -> tuple[str, list[Equation]]:
    """The arguments of mpflowtransship, and the equations of the flows and loads."""
    width, commodities = len(arcs), len(supplies)
    setup = (
        matrix("arcs", arcs)
        + matrix("supplies", supplies)
        + matrix("capacity", [[f.most for f in shared]])
        + f"list costs = {strings(f.text() for f in shared)};\n"
    )
    equations = [
        ({width * k + e: 1 if arc[0] == v else -1 for e, arc in enumerate(arcs) if v in arc}, b)
        for k in range(commodities)
        for v, b in enumerate(supplies[k][:-1], 1)
    ]
    equations += [
        ({**{width * k + e: 1 for k in range(commodities)}, width * commodities + e: -1}, 0)
        for e in range(width)
    ]
    return setup, equations


def transshipment(commodities: int, most: int, seed: int, nodes: int = 4) -> Job:
    """Flows lie in 0..most. Capacities are a hidden flow's loads plus 2 %, so that some bind."""
    rng = random.Random(seed)
    arcs, rows = complete_digraph(nodes), incidence(nodes)
    hidden = [[rng.randint(0, most) for _ in arcs] for _ in range(commodities)]
    supplies = [[sum(a * x for a, x in zip(row, flow)) for row in rows] for flow in hidden]
    shared = [quadratic(rng, sum(column) * 51 // 50) for column in zip(*hidden)]
    own = [[quadratic(rng, most, 4 * most) for _ in arcs] for _ in hidden]
    setup, equations = network(arcs, supplies, shared)
    setup += own_costs([[f"if(x>{most},inf,{g.text()})" for g in row] for row in own])
    call = 'mpflowtransship(arcs, supplies, capacity, costs, "own", own)'
    return Job(setup, call, [g for row in own for g in row] + shared, equations)


def trips(nodes: int, width: int, commodities: int, seed: int) -> Job:
    """A ring with random chords, which has far too many cycles to list. Each commodity goes from
    one node to another, and only the loads have costs."""
    rng = random.Random(seed)
    arcs = [(v + 1, (v + 1) % nodes + 1) for v in range(nodes)]
    arcs += [(a + 1, b + 1) for a, b in (rng.sample(range(nodes), 2) for _ in range(width - nodes))]
    supplies, loads = [], [0] * width
    for _ in range(commodities):
        (origin, destination), amount = rng.sample(range(nodes), 2), rng.randint(1, 5)
        supplies.append([amount * ((v == origin) - (v == destination)) for v in range(nodes)])
        for step in range((destination - origin) % nodes):
            loads[(origin + step) % nodes] += amount
    shared = [quadratic(rng, max(load, 5)) for load in loads]
    own = [Quadratic(0, 0, max(supply)) for supply in supplies for _ in arcs]
    call = "mpflowtransship(arcs, supplies, capacity, costs)"
    setup, equations = network(arcs, supplies, shared)
    return Job(setup, call, own + shared, equations)


def transportation(suppliers: int, consumers: int, seed: int) -> Job:
    """Two commodities of volumes 1 and 2, and capacities up to 3 above a hidden flow's loads."""
    rng = random.Random(seed)
    arcs = suppliers * consumers
    by_supplier = [range(i * consumers, (i + 1) * consumers) for i in range(suppliers)]
    by_consumer = [range(j, arcs, consumers) for j in range(consumers)]
    hidden = [[rng.randint(0, 5) for _ in range(arcs)] for _ in range(2)]
    shared = [quadratic(rng, a + 2 * b + rng.randint(0, 3)) for a, b in zip(*hidden)]
    own = [[quadratic(rng, f.most // volume) for f in shared] for volume in (1, 2)]
    setup = (
        matrix("supplies", [[sum(x[e] for e in star) for star in by_supplier] for x in hidden])
        + matrix("demands", [[sum(x[e] for e in star) for star in by_consumer] for x in hidden])
        + matrix("capacity", [[f.most for f in shared]])
        + f"list costs = {strings(f.text() for f in shared)};\n"
        + own_costs([[g.text() for g in row] for row in own])
    )
    equations = [
        ({k * arcs + e: 1 for e in star}, sum(hidden[k][e] for e in star))
        for k in range(2)
        for star in by_supplier + by_consumer
    ]
    equations += [({e: 1, arcs + e: 2, 2 * arcs + e: -1}, 0) for e in range(arcs)]
    call = 'mpflowtransport(supplies, demands, intvec(1,2), capacity, costs, "own", own)'
    return Job(setup, call, own[0] + own[1] + shared, equations)


def highs(job: Job) -> tuple[float, int]:
    """The seconds and optimum of HiGHS, with a binary for each unit of each variable."""
    first = np.cumsum([0] + [f.most for f in job.costs])
    steps = [f.square * (2 * x + 1) + f.slope for f in job.costs for x in range(f.most)]
    row, column, entry = zip(
        *(
            (i, unit, a)
            for i, (terms, _) in enumerate(job.equations)
            for j, a in terms.items()
            for unit in range(first[j], first[j + 1])
        )
    )
    right = [b for _, b in job.equations]
    left = coo_matrix((entry, (row, column)), shape=(len(right), len(steps))).tocsr()
    start = time.perf_counter()
    result = milp(
        steps,
        constraints=LinearConstraint(left, right, right),
        integrality=np.ones(len(steps)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0, "time_limit": 40},
    )
    return time.perf_counter() - start, round(result.fun) if result.status == 0 else -1


def mpflow(job: Job) -> Run:
    run = singular(
        f'{job.setup}tick(); def S = {job.call}; tock("time");\n'
        'tell("outcome", S.outcome); tell("value", S.value[1,2]);',
        limit=120,
    )
    if run.told.get("outcome") != "optimal":
        raise RuntimeError(f"No optimum: {run.told}")
    return run


def versus_highs(name: str, jobs: Sequence[Job], factor: int | None = None) -> float:
    """Reports the mean times, and returns mpflow's."""
    runs = [mpflow(job) for job in jobs]
    peers = [highs(job) for job in jobs]
    ours = sum(run.seconds("time") for run in runs) / len(jobs)
    theirs = sum(seconds for seconds, _ in peers) / len(jobs)
    same = [int(run.told["value"]) for run in runs] == [value for _, value in peers]
    report(
        name,
        f"{ours:.3f} s; HiGHS {theirs:.2f} s ({theirs / ours:.1f} x); "
        + ("same optima" if same else "OPTIMA DIFFER, or HiGHS gave up"),
        f"{factor} x HiGHS, same optimum",
        None if factor is None else same and factor * ours <= theirs,
    )
    return ours


def lifted(commodities: int) -> Run:
    return singular(
        matrix("D", INCIDENCE)
        + matrix("I", IDENTITY)
        + f'tick(); def G = mpflowgraver(list(), D, {commodities}, "W1", I); tock("time");\n'
        + 'tell("pairs", nrows(G));'
    )


def whole_by_4ti2(program: str, commodities: int) -> tuple[float, int]:
    rows = [
        [0] * 6 * k + row + [0] * 6 * (commodities - k)
        for k in range(commodities)
        for row in INCIDENCE
    ] + [row * (commodities + 1) for row in IDENTITY]
    lines = [f"{len(rows)} {len(rows[0])}"] + [" ".join(map(str, row)) for row in rows]
    path = scratch("whole.mat", "\n".join(lines) + "\n")
    start = time.perf_counter()
    subprocess.run([program, "-q", path.stem], cwd=path.parent, check=True, capture_output=True)
    seconds = time.perf_counter() - start
    return seconds, int(path.with_suffix(".gra").read_text(encoding="ascii").split()[0])


def bases() -> None:
    run, program = lifted(6), shutil.which("4ti2-graver") or shutil.which("graver")
    ours, pairs = run.seconds("time"), int(run.told["pairs"])
    if program is None:
        report("Graver basis, 6 commodities", f"{ours:.3f} s; 4ti2's programs are not installed")
    else:
        theirs, their_pairs = whole_by_4ti2(program, 6)
        report(
            "Graver basis, 6 commodities",
            f"{ours:.3f} s, {pairs} pairs; 4ti2 {theirs:.1f} s ({theirs / ours:.0f} x)",
            "5 x 4ti2",
            pairs == their_pairs and 5 * ours <= theirs,
        )
    run = lifted(10)
    ours, pairs = run.seconds("time"), int(run.told["pairs"])
    met = pairs == 210265 and ours <= 30
    report("Graver basis, 10 commodities", f"{ours:.2f} s, {pairs} pairs", "30 s", met)


def flows() -> None:
    base = versus_highs("1000 commodities", [transshipment(1000, 5, seed) for seed in SEEDS], 3)
    runs = [mpflow(transshipment(10000, 5, seed)) for seed in SEEDS]
    seconds = sum(run.seconds("time") for run in runs) / len(runs)
    megabytes = max(run.megabytes for run in runs)
    report(
        "10,000 commodities",
        f"{seconds:.2f} s ({seconds / base:.0f} x the time for 1000), {megabytes:.0f} MB",
        "30 x, 1 GB",
        seconds <= 30 * base and megabytes <= 1024,
    )
    seconds = max(mpflow(transshipment(100, 10**9, seed)).seconds("time") for seed in SEEDS)
    report("100 commodities, demands near 10^9", f"{seconds:.2f} s at worst", "5 s", seconds <= 5)
    versus_highs("Transportation, 2 x 1000", [transportation(2, 1000, seed) for seed in SEEDS], 1)
    versus_highs("Transportation, 4 x 200", [transportation(4, 200, seed) for seed in SEEDS])
    jobs = [transshipment(200, 5, seed, nodes=6) for seed in SEEDS]
    versus_highs("200 commodities, 6 nodes, 15 arcs", jobs)
    for nodes, width, commodities in ((20, 80, 12), (30, 120, 30)):
        jobs = [trips(nodes, width, commodities, seed) for seed in SEEDS]
        versus_highs(f"{commodities} trips, {nodes} nodes, {width} arcs", jobs)


if __name__ == "__main__":
    bases()
    flows()
