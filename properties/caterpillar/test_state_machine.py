"""Any sequence of legal shifts, group shifts and chain shifts keeps LP1 true, apart from reach."""

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from capcenter.model.invariant import thorough
from capcenter.rounding.caterpillar.moves.chain_shifting import chain_shift
from capcenter.rounding.caterpillar.moves.shifting import group_shift, shift
from capcenter.testing._planted import scattered_points
from properties.caterpillar import model, moves
from tests.rounding.caterpillar.building import assignment_of


class LegalMoves(RuleBasedStateMachine):
    @initialize(point=scattered_points())
    def start(self, point):
        self.assignment = assignment_of(point)

    @precondition(lambda self: moves.shiftable_pairs(self.assignment))
    @rule(data=st.data())
    def shift(self, data):
        source, target, amount = data.draw(moves.shifts(self.assignment))
        self._apply(shift, (source, target, amount), [(source, target)])

    @rule(data=st.data())
    def group_shift(self, data):
        group = data.draw(moves.groups(self.assignment))
        self._apply(group_shift, [group], [(u, v) for u in group for v in group])

    @precondition(lambda self: moves.shiftable_pairs(self.assignment))
    @rule(data=st.data())
    def chain_shift(self, data):
        flow = data.draw(moves.flows(self.assignment))
        self._apply(chain_shift, [flow], flow.arcs)

    @invariant()
    def is_feasible(self):
        model.assert_feasible(self.assignment, self.assignment.delta)

    def _apply(self, operation, arguments, pairs):
        """Lemmas 12, 14 and 20: δ grows by at most the longest distance among the pairs."""
        before = self.assignment
        with thorough():
            self.assignment = operation(before, *arguments)
        longest = max(model.dist(before.graph, *pair) for pair in pairs)
        assert self.assignment.delta <= before.delta + longest


TestLegalMoves = LegalMoves.TestCase
TestLegalMoves.settings = settings(
    max_examples=settings().max_examples // 2, stateful_step_count=12
)
