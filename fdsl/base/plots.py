"""A plot as plain data: what it shows, and nothing of how it is painted.

Texts are phrases, or a user's own words. A series with a label has an entry in the legend. Give
every point: what is too dense to see is thinned when it is drawn, and what lies off the axes, or is
not finite, is left out.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

Values = Sequence[float]
Role = Literal["main", "contrast", "neutral", "faint"]
"""`main` is the result, and `contrast` is what stands against it, such as a limit or a rival."""
Dashes = Literal["solid", "dashed", "dotted", "dash_dot"]
Shape = Literal["circle", "square", "diamond", "cross", "down", "tick"]


class Axis(NamedTuple):
    """An end that is None follows the data. `counts` has ticks at whole numbers only.

    `labels` take the place of the usual ticks: each is a value, and the text to stand there.
    """

    title: str
    logarithmic: bool = False
    low: float | None = None
    high: float | None = None
    ticks: Literal["numbers", "counts", "none"] = "numbers"
    labels: Sequence[tuple[float, str]] = ()


class Line(NamedTuple):
    """Points joined in order, each also marked if there is a `shape`."""

    x: Values
    y: Values
    label: str | None = None
    role: Role = "main"
    dashes: Dashes = "solid"
    shape: Shape | None = None


class Marks(NamedTuple):
    """Separate points. Their areas grow with `weights`, such as the trials behind each."""

    x: Values
    y: Values
    label: str | None = None
    role: Role = "neutral"
    shape: Shape = "circle"
    hollow: bool = False
    weights: Values | None = None


class Band(NamedTuple):
    """The shaded area between two curves."""

    x: Values
    lower: Values
    upper: Values
    label: str | None = None


class Bar(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float


class Bars(NamedTuple):
    bars: Sequence[Bar]
    label: str | None = None
    role: Role = "main"
    hollow: bool = False


class Rules(NamedTuple):
    """Straight lines across the whole panel, at these values of one axis."""

    axis: Literal["x", "y"]
    values: Values
    label: str | None = None
    role: Role = "neutral"
    dashes: Dashes = "solid"


Series = Line | Marks | Band | Bars | Rules


class Panel(NamedTuple):
    """The legend lists the series in this order. Areas are drawn first, and marks last."""

    x: Axis
    y: Axis
    series: Sequence[Series]


class Plot(NamedTuple):
    """Panels, one above another. `title` is for a reader who cannot see them."""

    title: str
    panels: Sequence[Panel]
