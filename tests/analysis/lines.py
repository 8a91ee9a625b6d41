"""Small lines whose answers can be worked out by hand."""

from stalbp_desktop.line import Line, Task

CHAIN = Line(
    (
        Task("a", 4, 0.5, current_station=1),
        Task("b", 9, 0.5, predecessors=("a",), current_station=1),
        Task("c", 5, 0.5, predecessors=("b",), current_station=2),
    )
)
"""At 11 it takes three stations in a row, but two on a U, where a and c share one."""

MIXED = Line(
    (
        Task("a", 6, 3, current_station=1),
        Task("b", 4, 3, current_station=1),
        Task("c", 7, 1, current_station=1),
        Task("d", 3, 0, current_station=2),
    )
)
"""On two stations, the means split 10 and 10 with variances of 18 and 1, or 9 and 11 with 9 and
10."""
