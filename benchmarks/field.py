"""One distance field on 1024 x 1024 cells of real terrain, against other libraries."""

from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from typing import Any

import dijkstra3d
import networkx
import numpy as np
import scipy
from skimage.graph import MCP_Geometric

from benchmarks.common import newest_scipy, real_cost, scipy_field, seconds, step_matrix
from tacitsar_ros import Grid
from tacitsar_ros.report.tables import render


def main() -> None:
    cost = real_cost(1024)
    grid, matrix, source = Grid(cost), step_matrix(cost), 512 * 1024 + 512
    network, start = grid.walking, grid.locate((512.5, 512.5), "The source")
    found = grid.unflatten(network.field(network.low, start).distance)
    np.testing.assert_allclose(found.ravel(), scipy_field(matrix, source), rtol=1e-12)
    single = np.asfortranarray(cost, np.float32)
    peers: dict[str, Callable[[], Any]] = {
        f"SciPy {scipy.__version__}": partial(scipy_field, matrix, source),
        "dijkstra3d": partial(dijkstra3d.distance_field, single, (512, 512), connectivity=8),
        f"scikit-image {version('scikit-image')}": partial(
            MCP_Geometric(cost).find_costs, [(512, 512)]
        ),
    }
    # In turns, so that a machine whose speed drifts treats all alike.
    works: dict[str, Any] = {"ours": partial(network.field, network.low, start), **peers}
    rounds = [[seconds(work, 1) for work in works.values()] for _ in range(7)]
    times = dict(zip(works, np.median(rounds, axis=0).tolist(), strict=True))
    newest, took = newest_scipy(cost)
    times[f"SciPy {newest}"] = took
    graph = networkx.from_scipy_sparse_array(scipy.sparse.triu(matrix))
    search = partial(networkx.single_source_dijkstra_path_length, graph, source)
    times[f"NetworkX {networkx.__version__}"] = seconds(search, 1)
    print(
        render(
            [{"one field": k, "seconds": s, "ratio": s / times["ours"]} for k, s in times.items()]
        )
    )


if __name__ == "__main__":
    main()
