"""How a result shows itself in a notebook. The physics draws nothing, so it only names who does."""

from importlib import import_module
from typing import Any

PRESENTER = "gearstiff.workflow.outputs.notebook"


class Shown:
    def summary(self) -> list[str]:
        """A few sentences."""
        raise NotImplementedError

    def plot(self) -> Any:
        """Its matplotlib figure."""
        return import_module(PRESENTER).plot(self)

    def to_dataframe(self) -> Any:
        """The columns of its CSV file, as a pandas DataFrame."""
        return import_module(PRESENTER).dataframe(self)

    def _repr_html_(self) -> str:
        return str(import_module(PRESENTER).html(self))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {' '.join(self.summary())}>"
