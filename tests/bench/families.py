"""Seeded random networks for the benchmarks, as DIMACS text.

Each is feasible, has capacities in 5..10, and has a spanning tree in its first nodes - 1 arcs.

ordinary  each flow of each arc costs a random 0..50
distinct  likewise, but no arc has two flows of equal cost
planted   F is not empty for the basis 1..nodes-1, and `tied` arcs have two or three minimisers

As a command: families.py FAMILY NODES ARCS [TIED] SEED
"""

import sys
from dataclasses import dataclass, field
from random import Random


@dataclass
class Arc:
    tail: int
    head: int
    capacity: int = 0
    witness: int = 0  # the arc's share of a feasible flow
    table: list[int] = field(default_factory=list)


@dataclass
class Instance:
    nodes: int
    arcs: list[Arc]

    def supplies(self) -> dict[int, int]:
        balance = dict.fromkeys(range(1, self.nodes + 1), 0)
        for arc in self.arcs:
            balance[arc.tail] += arc.witness
            balance[arc.head] -= arc.witness
        return balance

    def dimacs(self) -> str:
        text = [f"p min {self.nodes} {len(self.arcs)}\n"]
        text.extend(f"n {node} {net}\n" for node, net in self.supplies().items() if net)
        for arc in self.arcs:
            entries = ",".join(str(cost) for cost in arc.table)
            text.append(f"a {arc.tail} {arc.head} 0 {arc.capacity} table({entries})\n")
        return "".join(text)


def _draw_arcs(dice: Random, nodes: int, count: int) -> list[Arc]:
    arcs = []
    for child in range(2, nodes + 1):
        parent = dice.randint(1, child - 1)
        upward = dice.random() < 0.5
        arcs.append(Arc(child, parent) if upward else Arc(parent, child))
    for _ in range(count - len(arcs)):
        ends = dice.sample(range(1, nodes + 1), 2)
        arcs.append(Arc(ends[0], ends[1]))
    for arc in arcs:
        arc.capacity = dice.randint(5, 10)
    for arc in arcs:
        arc.witness = dice.randint(0, arc.capacity)
    return arcs


def ordinary(nodes: int, count: int, seed: int) -> Instance:
    dice = Random(seed)
    arcs = _draw_arcs(dice, nodes, count)
    for arc in arcs:
        arc.table = [dice.randint(0, 50) for _ in range(arc.capacity + 1)]
    return Instance(nodes, arcs)


def distinct(nodes: int, count: int, seed: int) -> Instance:
    dice = Random(seed)
    arcs = _draw_arcs(dice, nodes, count)
    for arc in arcs:
        arc.table = dice.sample(range(51), arc.capacity + 1)
    return Instance(nodes, arcs)


def planted(nodes: int, count: int, tied: int, seed: int) -> Instance:
    dice = Random(seed)
    arcs = _draw_arcs(dice, nodes, count)
    chords = range(nodes - 1, count)
    undecided = frozenset(dice.sample(chords, tied))
    for number, arc in enumerate(arcs):
        flows = range(arc.capacity + 1)
        arc.table = [dice.randint(1, 50) for _ in flows]
        free = [arc.witness] if number in chords else []
        if number in undecided:
            free += dice.sample([x for x in flows if x != arc.witness], dice.randint(1, 2))
        for x in free:
            arc.table[x] = 0
    return Instance(nodes, arcs)


def main(words: list[str]) -> None:
    numbers = [int(word) for word in words[1:]]
    if words[:1] == ["planted"] and len(numbers) == 4:
        instance = planted(*numbers)
    elif words[:1] in (["ordinary"], ["distinct"]) and len(numbers) == 3:
        instance = (ordinary if words[0] == "ordinary" else distinct)(*numbers)
    else:
        sys.exit(__doc__)
    sys.stdout.write(instance.dimacs())


if __name__ == "__main__":
    main(sys.argv[1:])
