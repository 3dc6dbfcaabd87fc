"""Each claim of a set shows its share of the net base, at its own weight."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from core.basics.exact import SCALE, Array, Mask, from_cents, round_half_up
from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.choice import Choice, always
from core.engine.lines import Doubt, Gap, Lines, noted_once
from core.engine.treatments import Charged, Factor, Weight, Weighted
from core.law.solvv.irb.folding import FoldedLines
from core.law.solvv.mitigation.lgd_floor import FloorSum
from core.law.solvv.netting.sets import Net, NettingSet


@dataclass(frozen=True)
class Share:
    """The part of each claim that stands for the net base of its set."""

    ratio: Fraction
    paragraph: str
    reason: Phrase
    covered: tuple[tuple[Weight, "Share"], ...] = ()
    """The further shares that take the weight of their collateral."""

    @classmethod
    def of(cls, netting_set: NettingSet, net: Net, claims: Fraction) -> "Share":
        # Cut upwards after 24 places: sums over many sets stay short, and half a cent still rounds up.
        ratio = Fraction(math.ceil(net.cents / claims * SCALE), SCALE)
        base = from_cents(round_half_up(net.cents))
        return cls(
            ratio,
            net.paragraph,
            Phrase(
                "{name}: share of its base of EUR {base:,.2f}, {reason}",
                name=netting_set.name,
                base=base,
                reason=net.reason,
            ),
            tuple(
                (weight, cls.of(netting_set, Net(cents, net.paragraph, weight.reason), claims))
                for weight, cents in net.covered
            ),
        )

    def applied(self, treatment: Hashable) -> Hashable:
        if isinstance(treatment, Weighted):
            factor = Factor(treatment.factor.pct * self.ratio, self.paragraph, self.reason)
            return replace(treatment, factor=factor)
        if isinstance(treatment, Charged):
            return replace(
                treatment, pct=treatment.pct * self.ratio, reason=treatment.reason + "; " + self.reason
            )
        if isinstance(treatment, FloorSum):
            return replace(treatment, pct=treatment.pct * self.ratio)
        return treatment


@dataclass
class Outcomes:
    """What the sets make of the rows asked for."""

    rows: Rows
    shares: list[Share] = field(default_factory=list)
    findings: list[Lines] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.share_of = np.full(len(self.rows), -1)
        self.maturity = np.full(len(self.rows), np.nan)

    @property
    def netted(self) -> Mask:
        return np.asarray(self.share_of >= 0)

    def _places(self, members: Rows) -> Array:
        places = np.minimum(self.rows.index.searchsorted(members.index), len(self.rows) - 1)
        return np.asarray(places[self.rows.index[places] == members.index])

    def net(self, members: Rows, share: Share, maturity: float = np.nan) -> None:
        places = self._places(members)
        self.share_of[places], self.maturity[places] = len(self.shares), maturity
        self.shares.append(share)

    def note(self, members: Rows, *findings: Gap | Doubt) -> None:
        asked = self.rows.where(self._places(members))
        for finding in dict.fromkeys(findings):
            self.findings.extend(noted_once(asked, finding))

    def collateralised(self, carrying: Array) -> Iterator[Lines]:
        """§ 185: the covered shares of the amounts that carry each set's base."""
        for number, share in enumerate(self.shares):
            for weight, part in share.covered:
                rows = self.rows.where(own := self.share_of == number)
                treatment = Weighted(weight, Factor(100 * part.ratio, part.paragraph, part.reason))
                yield Lines(rows, always(treatment, len(rows)), carrying[own], rows.currency)

    def shared(self, lines: Lines) -> Lines:
        """A line of netted claims, cut down to their sets' net bases."""
        if not len(lines.rows) or lines.is_finding:
            return lines
        shares = Choice(self.share_of[self.rows.places_of(lines.rows.index)], self.shares)
        cut = replace(lines, treatment=shares.combine(lines.treatment, Share.applied))
        if isinstance(cut, FoldedLines):
            return replace(cut, unfold=lambda: [self.shared(each) for each in cut.itemised()])
        return cut
