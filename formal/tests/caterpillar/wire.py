"""The values of Section 2 as Driver/Caterpillar/Values.lean reads and writes them."""

from formal.tests.driver import neighbours, plain


def graph_arguments(graph):
    clients = [v in graph.clients for v in graph.vertices]
    return len(graph.adjacency), neighbours(graph), graph.capacity, clients


def start(assignment):
    """The first arguments of a step that starts from this assignment."""
    return *graph_arguments(assignment.graph), assignment.y, assignment.x


def of_assignment(assignment):
    return plain((assignment.y, assignment.x))


def of_caterpillar(caterpillar):
    leaves = [[] if leaf is None else [leaf] for leaf in caterpillar.leaves]
    return [list(caterpillar.spine), leaves, caterpillar.delta]


def of_pieces(assignment, caterpillars):
    return [of_assignment(assignment), [*map(of_caterpillar, caterpillars)]]


def of_flow(flow):
    return [[path.amount, list(path.vertices)] for path in flow.paths]
