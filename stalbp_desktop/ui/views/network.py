"""The precedence diagram's geometry: a box for each task, and a way for each arrow."""

import itertools
import math
from collections import defaultdict
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainterPath, QPainterPathStroker

from ...line import Line, graph
from .layering import lay_out

Arrow = tuple[str, str]
ARROWHEAD = 7

_GAP = 34
_ROW_GAP = 14


@dataclass
class Network:
    box_size: QSizeF = field(default_factory=QSizeF)
    boxes: dict[str, QRectF] = field(default_factory=dict)
    routes: dict[Arrow, tuple[int, list[float]]] = field(default_factory=dict)
    """An arrow's first column, and its y at each column from there on."""
    strays: list[Arrow] = field(default_factory=list)
    """Arrows that go straight from box to box, since no way was kept free for them."""
    on_cycle: list[Arrow] = field(default_factory=list)
    bends: dict[int, set[tuple[float, float]]] = field(default_factory=lambda: defaultdict(set))
    """By column: the y before and after the gap that follows it."""
    passes: dict[int, set[float]] = field(default_factory=lambda: defaultdict(set))
    """By column: the y at which arrows pass between its boxes."""
    extent: QRectF = field(default_factory=QRectF)
    gap: float = _GAP

    @property
    def pitch(self) -> float:
        return self.box_size.width() + self.gap

    def pieces(self, area: QRectF) -> Iterator[QPainterPath]:
        """The routed arrows as far as they lie in the area, each shared stretch once."""
        top, bottom, width = area.top() - 2, area.bottom() + 2, self.box_size.width()
        for column in range(
            math.floor(area.left() / self.pitch), math.ceil(area.right() / self.pitch)
        ):
            left = column * self.pitch
            for y, next_y in self.bends.get(column, ()):
                if max(y, next_y) >= top and min(y, next_y) <= bottom:
                    path = QPainterPath(QPointF(left + width, y))
                    curve_to(path, QPointF(left + self.pitch, next_y))
                    yield path
            for y in self.passes.get(column, ()):
                if top <= y <= bottom:
                    path = QPainterPath(QPointF(left, y))
                    path.lineTo(left + width, y)
                    yield path

    @cached_property
    def outline(self) -> list[QLineF]:
        """All routed arrows as straight strokes, for a view from afar."""
        half, pitch = self.box_size.width() / 2, self.pitch
        return [
            QLineF(column * pitch + half, y, (column + 1) * pitch + half, next_y)
            for column, bends in self.bends.items()
            for y, next_y in bends
        ]

    def path(self, arrow: Arrow) -> QPainterPath:
        first, then = (self.boxes[task] for task in arrow)
        path = QPainterPath(QPointF(first.right(), first.center().y()))
        start, heights = self.routes.get(arrow, (0, []))
        for column, y in enumerate(heights[1:-1], start + 1):
            curve_to(path, QPointF(column * self.pitch, y))
            path.lineTo(column * self.pitch + self.box_size.width(), y)
        curve_to(path, QPointF(then.left(), then.center().y()))
        return path

    def arrow_at(self, point: QPointF, reach: float) -> Arrow | None:
        """Where arrows share a stretch, the shortest of them."""
        column, nearby = math.floor(point.x() / self.pitch), []
        for arrow, (start, heights) in self.routes.items():
            if 0 <= column - start < len(heights) - 1:
                y, next_y = heights[column - start : column - start + 2]
                if min(y, next_y) - reach <= point.y() <= max(y, next_y) + reach:
                    nearby.append(arrow)
        spot = QRectF(point, point).adjusted(-reach, -reach, reach, reach)
        stroker, hits = QPainterPathStroker(), []
        for width in (reach / 2, 2 * reach):
            stroker.setWidth(width)
            for arrow in nearby + self.strays:
                path = self.path(arrow)
                if spot.intersects(
                    path.controlPointRect().adjusted(0, -1, 0, 1)
                ) and stroker.createStroke(path).contains(point):
                    hits.append((path.length(), arrow))
            if hits:
                return min(hits)[1]
        return None


def curve_to(path: QPainterPath, end: QPointF) -> None:
    """Leaves and arrives heading right, and swings round if the end lies behind."""
    start = path.currentPosition()
    ahead = end.x() - start.x()
    reach = min(ahead / 2, 120) if ahead > 0 else 60
    swing = 0 if ahead > 0 else 46
    straight = QPointF(min(ARROWHEAD, reach / 2), 0)
    path.cubicTo(
        start + QPointF(reach * 0.8, swing),
        end - straight - QPointF(reach * 0.8, -swing),
        end - straight,
    )
    path.lineTo(end)


def build_network(line: Line, box_size: QSizeF) -> Generator[None, None, Network]:
    """Yields often, as `lay_out` does."""
    layering = yield from lay_out(len(line.tasks), line.arcs, line.links + line.incompatibilities)
    row, ids = box_size.height() + _ROW_GAP, [task.id for task in line.tasks]
    ends = [layering.height[node] for arc in line.arcs for node in arc]
    tallest = max(ends, default=0) - min(ends, default=0)
    # In a tall diagram arrows run steeply, and need wider gaps to be told apart.
    network = Network(box_size, gap=min(max(_GAP, 2.2 * tallest), 4 * _GAP))
    for task, node in sorted(line.index.items(), key=lambda item: item[1]):
        corner = QPointF(
            layering.column[node] * network.pitch,
            layering.height[node] * row - box_size.height() / 2,
        )
        network.boxes[task] = QRectF(corner, box_size)
    yield
    knot = {
        n: k for k, nodes in enumerate(graph.strong_components(len(ids), line.arcs)) for n in nodes
    }
    for a, b in line.arcs:
        arrow, start = (ids[a], ids[b]), layering.column[a]
        if knot[a] == knot[b]:
            network.on_cycle.append(arrow)
        if (route := layering.route(a, b)) is None:
            network.strays.append(arrow)
            continue
        heights = [height * row for height in route]
        network.routes[arrow] = start, heights
        for column, bend in enumerate(itertools.pairwise(heights), start):
            network.bends[column].add(bend)
            if column > start:
                network.passes[column].add(bend[0])
        yield
    heights = [*layering.height, *itertools.chain(*layering.trunk)] or [0]
    right = max(layering.column, default=0) * network.pitch + box_size.width()
    network.extent = QRectF(
        QPointF(-8, (min(heights) - 0.8) * row), QPointF(right + 8, (max(heights) + 0.8) * row)
    )
    return network
