"""What every result can do. The physics draws nothing, so it only names the module that does."""

from importlib import import_module
from typing import Any

PRESENTER = "gearstiff.workflow.outputs.notebook"


class Shown:
    """The base of every result. A notebook shows its summary, its warnings and its plot."""

    def summary(self) -> list[str]:
        """Describe the result in a few sentences."""
        raise NotImplementedError

    def plot(self, ax: Any = None, *, label: str = "") -> Any:
        """Draw the result.

        Parameters
        ----------
        ax
            A matplotlib Axes receives the main panel alone. An empty Figure, such as
            ``plt.figure()``, receives all the panels. By default they go into a new figure that
            pyplot does not manage, which you can save or show in a notebook.
        label
            A name that tells several results apart in the legend of one Axes. On a whole figure,
            it is the title.

        Returns
        -------
        matplotlib.figure.Figure
            The figure that holds the drawing.
        """
        return import_module(PRESENTER).plot(self, ax, label)

    def to_dataframe(self) -> Any:
        """Tabulate the result.

        Returns
        -------
        pandas.DataFrame
            The same columns as the result's CSV file. Each name ends in its unit.
        """
        return import_module(PRESENTER).dataframe(self)

    def _repr_html_(self) -> str:
        return str(import_module(PRESENTER).html(self))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {' '.join(self.summary())}>"
