"""The errors that capcenter raises."""


class CapcenterError(Exception):
    """The base of every error that capcenter raises on purpose."""


class InputError(CapcenterError, ValueError):
    """Bad input, bad options or a malformed result. The message names the place and the cause."""


class VerificationError(CapcenterError):
    """A result makes a claim that is false or unproved."""


class InvariantError(CapcenterError):
    """A precondition or a conclusion of one of the paper's statements does not hold."""

    def __init__(self, statement: str, condition: str, values: str = "") -> None:
        super().__init__(statement, condition, values)
        self.statement = statement
        self.condition = condition
        self.values = values

    def __str__(self) -> str:
        details = f" ({self.values})" if self.values else ""
        return f"{self.statement} needs {self.condition}{details}"


class NumericalTrouble(CapcenterError):
    """Floating point gave no usable answer. `auto` works on without it; a rounding cannot."""

    def __str__(self) -> str:
        return f"the LP solver failed ({self.args[0]}); method auto can do without it"
