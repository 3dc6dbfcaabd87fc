"""Follows each measure beside capital, and announces the states that it enters."""

from collections.abc import Sequence
from functools import partial

from alerts.policy.measures import ALERTING
from core.answers.sealed_liquidity import Headline
from core.assessment.live import LiveAssessment
from core.engine.measure import Measure, R
from core.engine.result import Finding
from core.law.liqv.result import LiquidityResult
from streams.live.aside import read_aside
from streams.live.duty import Change, Duty
from streams.live.pacing import Pacing
from streams.store import outside
from streams.store.leases import Write


class Announcing(Duty):
    async def run(self) -> None:
        pacing, store = Pacing(self._follower, self._resources.clock), self._lease.store
        published = await store.redis.get(self._lease.keys.liquidity)
        self._published = Headline.model_validate_json(published) if published else None
        missing: list[Finding] = []

        def look(live: LiveAssessment) -> tuple[list[Change], list[object]]:
            with pacing.looking_at(live):
                return self._changes(live, missing)

        async def are_records_settled() -> bool:
            """A dismissed reject changes no book, but a recovery may have waited for it."""
            return not await outside.some_gaps(store, self._lease.entity)

        results: list[object] = []
        while True:
            await pacing.until_due(are_records_settled if missing and results else None)
            missing = await outside.some_gaps(store, self._lease.entity)
            changes, results = await read_aside(store, self._follower, look)
            if results and not missing and (missing := await outside.some_gaps(store, self._lease.entity)):
                # It may have been rejected with the events that this look has counted.
                changes, results = await read_aside(store, self._follower, look)
            await self._publish(results)
            for fields, alerts in changes:
                if fields:
                    self._progress.update(self._lease, write := Write(), **fields)
                    await self._courier.commit(write, alerts)

    def _changes(self, live: LiveAssessment, missing: Sequence[Finding]) -> tuple[list[Change], list[object]]:
        """With the results of the measures that are on, from the book alone."""
        results: list[object] = []

        def if_on(measure: Measure[R]) -> R | None:
            if not measure.is_on(live.day):
                return None
            results.append(found := live.measured(measure))
            return measure.with_gaps(found, missing)

        return [self._change(each, live.date, partial(if_on, each.measure)) for each in ALERTING], results

    async def _publish(self, results: Sequence[object]) -> None:
        """For the gauges, which any worker answers without holding the book."""
        found = next((each for each in results if isinstance(each, LiquidityResult)), None)
        headline = None if found is None else Headline.model_validate(found, from_attributes=True)
        if headline != self._published:
            write, key = Write(), self._lease.keys.liquidity
            if headline:
                write.do("SET", key, headline.stored())
            else:
                write.do("DEL", key)
            await self._courier.commit(write, [])
            self._published = headline
