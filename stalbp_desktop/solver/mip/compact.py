"""The formulation of `--method mip`: cumulative precedence and a piecewise linear margin."""

import itertools
import math

import mip

from .model import MARGIN, Formulation

PIECES = 8


class Compact(Formulation):
    def precedence(self) -> None:
        """If a node is placed by some position, so is each of its predecessors."""
        placed_by = [self._running_sums(options) for options in self.at]
        for a, b in self.instance.arcs:
            so_far = mip.LinExpr()
            for p in sorted(self.at[a].keys() | self.at[b].keys()):
                so_far = placed_by[a].get(p, so_far)
                if p in self.at[b] and p < max(self.at[a]):
                    self.model += placed_by[b][p] - so_far <= 0

    def safety(self) -> None:
        """mean + z·σ ≤ 1, with variance ≤ σ² replaced by chords between a few values of σ.

        Chords lie above σ², so no legal load is lost. A station that slips through is a hair over,
        and `forbid` cuts it off.
        """
        z, widest = self.caps.z, math.sqrt(self.caps.variance) / self.caps.cycle_time
        if not z or not widest:
            return  # The cap on the mean says it all.
        # Up to this σ, the cap on the mean leaves room for the margin anyway.
        harmless = min(widest, max(0.0, 1 - self.caps.mean / self.caps.cycle_time) / z)
        if harmless == widest:
            return
        edges = [harmless + (widest - harmless) * i / PIECES for i in range(PIECES + 1)]
        relative = [variance / widest**2 for variance in self.variance]
        for k in self.stations:
            filled = [self.model.add_var(ub=1) for _ in range(PIECES)]
            for piece, following in itertools.pairwise(filled):
                full = self.model.add_var(var_type=mip.BINARY)
                self.model += following <= full
                self.model += full <= piece
            pieces = list(zip(filled, edges, edges[1:], strict=False))
            spread = harmless + mip.xsum((high - low) * part for part, low, high in pieces)
            square = mip.xsum((high**2 - low**2) / widest**2 * part for part, low, high in pieces)
            self.model += self.load(self.mean, k) + z * spread <= 1 + MARGIN
            self.model += self.load(relative, k) - square <= (harmless / widest) ** 2 + MARGIN

    @staticmethod
    def _running_sums(options: dict[int, mip.Var]) -> dict[int, mip.LinExpr]:
        variables = list(options.values())
        return {p: mip.xsum(variables[: i + 1]) for i, p in enumerate(options)}
