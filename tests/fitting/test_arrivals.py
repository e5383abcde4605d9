"""From a log of events to a table of rates."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from tests.support.drawing import joined, refusal
from tests.support.fitting import answer, rng, warned
from variated.fields import parse
from variated.fitting import ArrivalFitRequest, fit_arrivals
from variated.sampling.arrivals import ArrivalsRecipe, plan_arrivals

BERLIN = ZoneInfo("Europe/Berlin")
# Events an hour: shut at night, and busiest in the morning.
DAY = np.repeat([0, 12, 6, 2], [8, 4, 6, 6])


def rated(**fields):
    return answer(fit_arrivals, ArrivalFitRequest, **fields)


def hours(rates, seed=1):
    """Events at these hourly rates."""
    counts = rng(seed).poisson(rates)
    return np.sort(np.repeat(np.arange(counts.size), counts) + rng(seed + 1).random(counts.sum()))


def local(times, first=datetime(2026, 3, 2)):
    return [(first + timedelta(hours=time)).isoformat(timespec="seconds") for time in times]


def test_a_rate_is_the_count_over_the_time_observed():
    response = rated(times=[1, 9, 10, 25, 26], start=0, end=28, step=8, period=24)
    assert response["arrivals"] == {"times": [0, 8, 16, 24], "rates": [3 / 12, 2 / 8, 0], "cyclic": True}
    once = rated(times=[11, 14, 20], start=10, end=20, step=4)["arrivals"]
    assert once == {"times": [10, 14, 18, 20], "rates": [1 / 4, 1 / 4, 1 / 2], "cyclic": False}


@pytest.mark.parametrize(("first", "watched"), [("2026-03-27T23:00", 2), ("2026-10-23T22:00", 4)])
@pytest.mark.parametrize("spelling", ["utc", "offset", "local"])
def test_clock_changes_skip_or_repeat_an_hour(first, watched, spelling):
    start = datetime.fromisoformat(first).replace(tzinfo=UTC)
    moments = [start + timedelta(minutes=10 + 20 * k) for k in range(3 * (69 + watched))]
    if spelling != "utc":
        moments = [moment.astimezone(BERLIN) for moment in moments]
    texts = [moment.isoformat()[: 19 if spelling == "local" else None] for moment in moments]
    response = rated(timestamps=texts, time_zone="Europe/Berlin", unit="hours", step=1, period=24)
    assert response["observed"] == [3, 3, watched] + [3] * 21
    assert response["arrivals"]["rates"] == pytest.approx([3] * 24)


def test_a_daily_pattern_is_found_and_can_be_drawn_from():
    response = rated(timestamps=local(hours(np.tile(DAY, 42))), time_zone="Europe/Berlin")
    assert (response["period"], response["step"], response["unit"]) == (1440, 120, "minutes")
    assert np.array(response["arrivals"]["rates"]) * 60 == pytest.approx(DAY[::2], rel=0.25)
    assert response["warnings"] == []
    drawn = joined(plan_arrivals(parse(ArrivalsRecipe, response["arrivals"] | {"seed": 1})).blocks())
    assert drawn.size > 60 and drawn.min() >= 480


def test_a_weekly_table_starts_on_monday():
    week = np.concatenate([np.tile(DAY, 5), np.zeros(48)])
    from_wednesday = hours(np.tile(week, 6)[48:])
    response = rated(timestamps=local(from_wednesday, datetime(2026, 1, 7)), unit="days")
    assert response["period"] == 7 and response["origin"] == "2026-01-05T00:00:00"
    by_day = np.reshape(response["arrivals"]["rates"], (7, -1)).mean(axis=1)
    assert by_day == pytest.approx([96] * 5 + [0, 0], rel=0.15)


def test_a_quieter_weekend_is_enough_for_a_weekly_table():
    week = np.concatenate([np.tile(DAY, 5), np.tile(DAY / 2, 2)])
    assert rated(timestamps=local(hours(np.tile(week, 4))))["period"] == 7 * 1440


def test_numbers_get_a_period_only_if_they_show_one():
    assert rated(times=60 * hours(np.tile(DAY, 10)), start=0, end=14400)["period"] == 1440
    steady = rated(times=hours(np.full(240, 5)), start=0, end=240)
    assert "period" not in steady and steady["warnings"] == []
    assert steady["arrivals"]["rates"] == [pytest.approx(5, rel=0.1)]
    assert "period" not in rated(times=60 * hours(np.linspace(1, 30, 100)), start=0, end=6000)


def test_one_day_of_groups_keeps_its_shape():
    groups = hours(5 * DAY[8:])
    times = 3600 * np.concatenate([groups, groups[::2] + 0.001, groups[::3] + 0.002])
    rates = rated(times=times, start=0, end=57610)["arrivals"]["rates"]
    assert 2 < len(rates) < 20 and rates[0] > 3 * rates[-2]


def test_busy_and_quiet_days_are_overdispersion():
    moods = np.repeat(rng().gamma(8, 1 / 8, 40), 24)
    response = rated(timestamps=local(hours(np.tile(DAY, 40) * moods)))
    assert response["period"] == 1440 and warned(response, "more than Poisson")
    assert not warned(response, "batches")


@pytest.mark.parametrize("apart", [0, 2 / 3600])
def test_batches_are_noticed(apart):
    times = hours(np.tile(DAY, 10))
    assert warned(rated(timestamps=local(np.append(times, times[::3] + apart))), "batches")


def test_timestamps_in_whole_minutes_are_not_batches():
    texts = [text[:16] for text in local(hours(np.tile(8 * DAY, 10)))]
    assert len(set(texts)) < 0.7 * len(texts) and rated(timestamps=texts)["warnings"] == []


def test_the_ends_of_a_log_of_timestamps_can_be_given():
    ends = {"start": "2026-03-02", "end": "2026-03-04"}
    response = rated(timestamps=["2026-03-02 09:30"], unit="days", step=1, **ends)
    assert response["arrivals"]["rates"] == [0.5]


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({}, "/times"),
        ({"times": [5]}, "/times"),
        ({"times": [1, 9], "start": 0, "end": 5}, "/times/1"),
        ({"times": [1, 9], "step": 1e-6}, "/step"),
        ({"times": [1, 9], "step": 5, "period": 2}, "/step"),
        ({"times": [1, 9], "time_zone": "UTC"}, "/time_zone"),
        ({"timestamps": ["2026-01-01", "1.2.2026"]}, "/timestamps/1"),
        ({"timestamps": ["2026-01-01", "2026-01-02"], "time_zone": "Berlin"}, "/time_zone"),
        ({"timestamps": ["2026-01-01T09:00+01:00", "2026-07-01T09:00+02:00"]}, "/time_zone"),
        ({"timestamps": ["1026-01-01", "2026-01-02"]}, "/timestamps"),
    ],
)
def test_refusals(fields, pointer):
    assert refusal(rated, **fields).pointer == pointer


OFFICE = np.repeat([0, 10, 0], [8, 10, 6])


def test_a_long_step_counts_the_first_and_last_nights_and_sees_no_batches():
    response = rated(timestamps=local(hours(np.tile(OFFICE, 28))), unit="days", step=1, period=7)
    assert response["observed"] == [4] * 7 and response["warnings"] == []


def test_dates_without_times_are_whole_days():
    dates = [text[:10] for text in local(hours(np.tile(OFFICE, 28)))]
    response = rated(timestamps=dates, unit="days")
    assert response["arrivals"]["rates"] == [pytest.approx(len(dates) / 28)] and response["warnings"] == []


def test_part_of_a_day_is_not_spread_over_the_night():
    texts = local(8 + hours(np.full(6, 10)))
    table = rated(timestamps=texts, unit="hours")["arrivals"]
    assert np.diff(table["times"]) @ table["rates"] == pytest.approx(len(texts))
    assert warned(rated(timestamps=texts, unit="hours", step=24), "does not cover")


def test_a_given_step_does_not_bring_a_period_that_hides_a_trend():
    assert "period" not in rated(times=hours(np.linspace(2, 6, 240)), start=0, end=240, step=1)
    assert rated(times=hours(np.tile(DAY, 10)), start=0, end=240, step=1)["period"] == 24


def test_a_few_events_seldom_get_a_stretch_each():
    tables = [rated(times=times, start=0, end=100)["arrivals"] for times in rng().uniform(0, 100, (40, 6))]
    assert sum(len(table["rates"]) > 4 for table in tables) <= 4
    assert rated(times=[3], start=0, end=5)["arrivals"]["rates"] == [0.2]


def test_days_with_no_events_are_pointed_out():
    times = hours(np.concatenate([np.tile(OFFICE, 10), np.zeros(96), np.tile(OFFICE, 10)]))
    assert warned(rated(timestamps=local(times)), "no events from 2026-03-11")
