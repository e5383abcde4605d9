"""Where a log starts and ends, when the request does not say."""

from dataclasses import replace

import numpy as np

from variated.fitting.arrivals.log import DAY, Log
from variated.fitting.arrivals.table import Table

# A log may well have begun this many expected events before its first.
_QUIET = 7.0


def widened(table: Table) -> Log:
    """Where only the events mark an end, the log covers the rest of that stretch, if that is likely."""
    log, spans, places = table.log, table.log.spans.copy(), table.places[[0, -1]]
    if table.period or log.origin:
        starts = table.origin + table.cycles[[0, -1]] * table.period
        first, last = starts + table.edges[places + np.arange(2)]
        # A table that does not repeat cuts its last stretch short at the last event.
        last = last if table.period else starts[1] + table.edges[places[1]] + table.step
    else:
        first, last = table.step * (np.floor(log.times[[0, -1]] / table.step + 1e-9) + np.arange(2))
    cycle = DAY if log.origin else table.period

    def quiet(start: float, end: float, rate: float) -> bool:
        """By the stretch's own rate, or by those hours on other days: a long stretch may take in a night."""
        if (end - start) * rate <= _QUIET:
            return True
        if not end - start < cycle <= 0.5 * log.length:
            return False
        alike = np.count_nonzero((log.times - start) % cycle < end - start)
        return bool(alike <= _QUIET * (log.length // cycle))

    opening, closing = table.rates[places]
    if log.open_ends[0] and quiet(first, spans[0, 0], opening):
        spans[0, 0] = first
    if log.open_ends[1] and quiet(spans[-1, 1], last, closing):
        spans[-1, 1] = last
    return replace(log, spans=spans)
