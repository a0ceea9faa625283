"""The error for a caller's mistake."""

from collections.abc import Hashable

from capcenter.model.errors import InputError


class ConditionError(InputError):
    """The values given break a condition of one of the paper's statements.

    Attributes:
        statement: as the paper numbers it, such as "Definition 16".
        condition: what that statement needs, such as "condition 1, the spine is fully open".
        details: the values that break it, as text.
        nodes: the nodes at which the condition fails; none if it is about no node in particular.
    """

    def __init__(
        self, statement: str, condition: str, details: str, nodes: tuple[Hashable, ...] = ()
    ) -> None:
        super().__init__(statement, condition, details, nodes)
        self.statement = statement
        self.condition = condition
        self.details = details
        self.nodes = nodes

    def __str__(self) -> str:
        return f"{self.statement} needs {self.condition} ({self.details})"
