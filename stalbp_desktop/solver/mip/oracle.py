"""The model child's work: puts each question to CBC."""

import time

import mip
import mip.cbc

from ...line import Method, fits
from ..bounds import plainly_impossible, station_shares, tightened
from ..caps import Answer, Caps, Found, Verdict, largest, total_of
from ..instance import Assignment, stations_of
from ..messages import Note
from ..ranges import Reach
from ..shift import Shift
from .compact import Compact
from .model import Formulation
from .pairwise import Pairwise

FIRST_ROUND_SECONDS = 2.0
MOST_ENTRIES = {True: 1_500_000, False: 8_000_000}
"""By whether the search runs too. A larger model costs gigabytes, and CBC gets nowhere with it."""


def work(shift: Shift) -> None:
    if not mip.cbc.has_cbc:
        shift.say(Note("The CBC library could not be loaded, so the model was not solved."))
        return
    oracle = Model(shift)
    if oracle.entries() > MOST_ENTRIES[shift.beside_search]:
        if not shift.beside_search:
            shift.say(Note("The line is too large for this model. Use the automatic method."))
        return
    narrowing, seconds = shift.narrowing(oracle), FIRST_ROUND_SECONDS
    while shift.carry_on() and not shift.board.settled:
        narrowing.round(seconds)
        # CBC cannot resume, so each round starts afresh with much more time.
        seconds = min(3 * seconds, 1e9)


class Model:
    """An oracle. CBC stops at its first balance, so that each better one is reported at once."""

    def __init__(self, shift: Shift) -> None:
        self.shift = shift
        self.instance = shift.board.job.instance
        self.formulation = Pairwise if shift.method == Method.PAPER else Compact

    def entries(self) -> int:
        """About how many coefficients the model has."""
        board, instance = self.shift.board, self.instance
        stations = max(board.best.assignment) + 1 if board.best else board.job.caps.stations
        positions = stations * (2 if instance.u_shaped else 1)
        per_station = 4 * len(instance.clashes)
        if self.formulation is Pairwise:
            per_station += 6 * instance.size**2 if board.job.caps.z else 0
        else:
            per_station += len(instance.arcs) * positions**2 // stations
        return stations * per_station + 20 * instance.size * positions

    def ask(self, caps: Caps, seconds: float) -> Answer:
        until = time.monotonic() + min(seconds, self.shift.seconds_left)
        if plainly_impossible(self.instance, caps):
            return Verdict.IMPOSSIBLE
        if not seconds:
            return Verdict.UNKNOWN
        caps = tightened(self.instance, caps)
        ranges = Reach(self.instance).ranges(caps, station_shares(self.instance, caps))
        if ranges is None:
            return Verdict.IMPOSSIBLE
        built = self.formulation(self.instance, caps, ranges)
        while (allowed := until - time.monotonic()) > 0:
            status = built.model.optimize(max_seconds=allowed + 0.5, max_solutions=1)
            if status == mip.OptimizationStatus.INFEASIBLE:
                # CBC also says "infeasible" when its preprocessing runs out of time.
                return Verdict.IMPOSSIBLE if time.monotonic() < until else Verdict.UNKNOWN
            if status not in (mip.OptimizationStatus.OPTIMAL, mip.OptimizationStatus.FEASIBLE):
                break
            assignment = built.assignment()
            if caps.admits(self.instance, assignment):
                return Found(assignment, self.shift.method)
            if not self._cut_off(built, assignment):
                break
        return Verdict.UNKNOWN

    def _cut_off(self, built: Formulation, assignment: Assignment) -> bool:
        """Forbid the loads that put the assignment over the caps, if loads are the cause."""
        instance, loads = self.instance, self.instance.loads(assignment)
        groups = [sorted({instance.group_of[i] for i in s}) for s in stations_of(assignment)]
        over = [k for k, load in enumerate(loads) if not built.caps.holds(*load)]
        for k in over:
            built.forbid([groups[k]])
        if over or fits(total_of(instance, *largest(loads)), built.caps.total):
            return bool(over)
        peaks = (max(range(len(loads)), key=lambda k: loads[k][part]) for part in (0, 1))
        built.forbid([groups[k] for k in peaks if groups[k]])
        return True
