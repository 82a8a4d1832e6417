"""What all figures share: size, labels, each method's colour, and saving."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.backends import backend_svg  # noqa: F401 (once, and not in each fork)
from matplotlib.figure import Figure
from matplotlib.text import Text

from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.workflow.outputs.result_files import check_format, result_file
from gearstiff.workflow.pair.method_table import METHODS, shown_name

POSITION = "Position n (base pitches)"
STIFFNESS = "Stiffness (MN/m)"
TRANSMISSION_ERROR = "Transmission error (µm)"
PAGE_WIDTH = 8.0  # inches: a figure this wide is shown on a page at its own size
LABELS = {
    *METHODS,
    *(f"{m.name} ({variant})" for m in METHODS.values() for variant in m.listing.variants),
}
MARGINS = {"left": 0.065, "bottom": 0.15, "top": 0.83, "wspace": 0.2}  # of two wide panels
GEAR_COLOURS = ("#0072b2", "#d55e00")
DASHES = ("--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)))


class Picture(Figure):
    """A notebook shows it without pyplot."""

    def _repr_png_(self) -> bytes:
        return rendered(self, ".png")


_given: ContextVar[Figure | None] = ContextVar("given", default=None)


@contextmanager
def into(figure: Figure | None) -> Iterator[None]:
    """Meanwhile `panels` fills this figure of the user's, and not a new one."""
    token = _given.set(figure)
    try:
        yield
    finally:
        _given.reset(token)


def panels(
    rows: int = 1,
    columns: int = 1,
    width: float | None = None,
    height: float = 3.4,
    **margins: float,
) -> tuple[Figure, Any]:
    """A figure and its axes, as a flat list. The size is that of one panel, in inches.

    By default the figure is as wide as a page.
    `margins` fix the layout, which halves the time of a figure that is drawn for many cases.
    """
    figure = _given.get() or Picture()
    figure.set_size_inches(width * columns if width else PAGE_WIDTH, height * rows)
    figure.set_layout_engine(None if margins else "constrained")
    return figure, list(map(plain, np.ravel(figure.subplots(rows, columns, gridspec_kw=margins))))


def plain(axes: Any) -> Any:
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def method_style(label: str) -> dict[str, Any]:
    """One colour per method. A variant, such as `energy (base circle)`, is dashed."""
    name, _, variant = label.partition(" (")
    method = METHODS[name]
    dashes = (
        DASHES[list(method.listing.variants).index(variant[:-1]) % len(DASHES)] if variant else "-"
    )
    # FE lies under the formulas, and slicing under energy, which it equals on a spur pair.
    weight = {"linewidth": 1.3, "zorder": 1.9 if name == "slicing" else 2}
    if method.finite_element:
        weight = {"linewidth": 3, "zorder": 1.8}
    return {
        "color": method.listing.colour,
        "linestyle": dashes,
        "label": shown_name(label),
        **weight,
    }


def _labelled(figure: Figure) -> tuple[list[Any], list[str]]:
    found: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        found |= dict(zip(labels, handles, strict=True))
    return list(found.values()), list(found)


def side_legend(figure: Figure) -> None:
    """One legend for all panels."""
    place: Any = "outside right center" if figure.get_layout_engine() else "center right"
    figure.legend(*_labelled(figure), loc=place, frameon=False)


def legend_below(figure: Figure) -> None:
    """One legend for all panels, in as many columns as fit."""
    handles, labels = _labelled(figure)
    if labels:
        widths = sorted((0.7 + 0.08 * len(label) for label in labels), reverse=True)  # inches
        columns = int((np.cumsum(widths) <= figure.get_figwidth()).sum())
        place: Any = "outside lower center" if figure.get_layout_engine() else "lower center"
        figure.legend(handles, labels, loc=place, frameon=False, ncols=max(columns, 1))


def force_text(force_N: float) -> str:
    return f"{force_N:,.0f} N" if force_N >= 1000 else f"{force_N:.4g} N"


def literal(text: str, longest: int = 60) -> str:
    """A user's text, kept from being read as mathematics."""
    short = text if len(text) <= longest else text[: longest - 1] + "…"
    return short.replace("$", r"\$")


def _find_fonts(figure: Figure) -> None:
    """A name may be in a script that the usual font lacks."""
    for text in (text for text in figure.findobj(Text) if not text.get_text().isascii()):
        usual = font_manager.get_font(font_manager.findfont(text.get_fontproperties()))
        lacking = {
            c for c in text.get_text() if c.isprintable() and not usual.get_char_index(ord(c))
        }
        for font in font_manager.fontManager.ttflist if lacking else ():
            face = font_manager.get_font(font.fname)
            if "Last Resort" not in font.name and all(face.get_char_index(ord(c)) for c in lacking):
                text.set_fontfamily([*text.get_fontfamily(), font.name])
                break
        else:
            if lacking:
                warn(
                    diagnostic("missing-font", "name", text=text.get_text()),
                    stacklevel=2,
                )


def rendered(figure: Figure, suffix: str, description: str = "") -> bytes:
    """Without a date, so that the same figure is always the same bytes."""
    metadata: dict[str, Any] = {
        ".svg": {"Date": None, "Description": description or None},
        ".pdf": {"CreationDate": None},
    }
    settings: dict[Any, Any] = {"svg.fonttype": "none", "svg.hashsalt": "gearstiff"}
    image = BytesIO()
    if suffix != ".svg":  # whose viewer brings the fonts
        _find_fonts(figure)
    with matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        if engine := figure.get_layout_engine():
            engine.execute(figure)  # left to savefig, the layout costs a whole further drawing
            figure.set_layout_engine(None)
        figure.savefig(image, format=suffix[1:], dpi=130, metadata=metadata.get(suffix))
    return image.getvalue()


def save(figure: Figure, path: Path) -> None:
    check_format(path)
    with result_file(path) as partial:
        partial.write_bytes(rendered(figure, path.suffix.lower()))


def shades(count: int) -> Any:
    """Colours for a series of cases, apart from the methods' own."""
    return matplotlib.colormaps["viridis"](np.linspace(0, 0.88, count))
