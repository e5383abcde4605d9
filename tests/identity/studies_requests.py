"""Arrivals by `step` and by `count`, and a Box–Muller pair that is resumed, as studies read them."""


def requests():
    table = {"rates": [3, 0, 8], "cyclic": True, "seed": 2024}
    for step in (0.7, 1 / 3, 0.123456789):
        yield "arrivals", table | {"step": step, "end": 50}
    resumed = {"count": 300, "offset": 17, "last_level": 16.25, "last_time": 3.5}
    yield "arrivals", table | {"step": 2, "interpolation": "linear"} | resumed
    paired = {"method": "box_muller", "skip": 1, "count": 101, "seed": 2024}
    yield "variates", {"distribution": {"name": "normal", "lower": -0.5}} | paired
