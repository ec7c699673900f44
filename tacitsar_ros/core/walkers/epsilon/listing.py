"""Lists every simple path within a budget, depth first, pruned by the distance to go."""

from tacitsar_ros.core.arrays import Bytes, Floats, Ints
from tacitsar_ros.core.search.discs import Discs, entries, member
from tacitsar_ros.core.search.jit import kernel
from tacitsar_ros.core.search.tally import Tally, slot_of
from tacitsar_ros.core.walkers.corridor import Edges, step_cost
from tacitsar_ros.core.walkers.drawn_costs import uniform


@kernel
def list_paths(
    leaving: Edges,
    nodes: Ints,
    costs: Floats,
    to_go: Floats,
    lane: int,
    start: int,
    budget: float,
    effort: float,
    key: int,
    discs: Discs,
    tally: Tally,
    on_path: Bytes,
    lists: Ints,
    numbers: Floats,
    covered: Ints,
) -> tuple[float, int]:
    """Count, into an empty tally, the paths to node 0 that enter each disc.

    Returns the number of paths, or 0 if that takes more than `effort`, and the length of one path
    that was picked at random and left in `lists[0]`.
    """
    picked, path, cursor, first_covered = lists[0], lists[1], lists[2], lists[3]
    spent, paths_before = numbers[0], numbers[1]
    paths, length, depth, reached, arriving = 0.0, 0, 0, 0, True
    path[0], spent[0] = start, 0.0
    while depth >= 0:
        node = path[depth]
        if arriving:
            on_path[node], cursor[depth] = 1, leaving.first[node]
            paths_before[depth], first_covered[depth] = paths, reached
            begin, end, column = entries(
                discs, nodes[node], nodes[path[depth - 1]] if depth else -1
            )
            effort -= 1 + (end - begin) / 8
            if effort < 0:
                return 0.0, 0
            for entry in range(begin, end):
                other = member(discs, nodes[node], column, entry)
                if other >= 0:
                    slot = slot_of(tally, other)
                    if tally.last_path[slot] == 0:
                        tally.last_path[slot], covered[reached] = 1, slot
                        reached += 1
            if node == 0:
                paths += 1
                cursor[depth] = leaving.first[1]
                if uniform(key, int(paths)) * paths < 1:
                    length = depth + 1
                    for index in range(length):
                        picked[index] = nodes[path[index]]

        arriving = False
        for edge in range(cursor[depth], leaving.first[node + 1]):
            other = leaving.heads[edge]
            total = spent[depth] + step_cost(leaving, costs, node, edge, lane)
            if total + to_go[other, lane] <= budget and not on_path[other]:
                cursor[depth] = edge + 1
                depth += 1
                path[depth], spent[depth], arriving = other, total, True
                break
        if not arriving:
            # Each path completed since this node was entered passed the discs that it opened.
            for index in range(first_covered[depth], reached):
                tally.share[covered[index]] += paths - paths_before[depth]
                tally.last_path[covered[index]] = 0
            on_path[node], reached = 0, first_covered[depth]
            depth -= 1
    return paths, length
