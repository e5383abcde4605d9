"""The study that every client reads, and its values as single stateless draws, which need no cursor."""

from clients.tests.driving import hexes

SEED = 2**53 - 1
LABELS = ["très urgent", 'a "b", \\ ]}', "軽症 😀"]
CATEGORICAL = {"name": "categorical", "labels": LABELS}
GAMMA = {"name": "gamma", "shape": 0.1, "scale": 1e-7}
NORMAL = {"name": "normal"}
INPUTS = {
    "durée de soin": {"distribution": GAMMA},
    "pairs": {"distribution": NORMAL | {"lower": -0.5}, "method": "box_muller"},
    "rejection": {"distribution": NORMAL, "method": "rejection"},
    "triage": {"distribution": CATEGORICAL},
    "endless": {"arrivals": {"times": [0, 1, 2], "rates": [3, 0], "cyclic": True}},
    "ending": {"arrivals": {"times": [0, 100], "rates": [1]}},
    "nobody": {"arrivals": {"times": [0, 1], "rates": [1e-30]}},
    "patient": {
        "columns": [{"name": "âge", "distribution": GAMMA}, {"name": "b", "distribution": CATEGORICAL}]
    },
    "shares": {"vector": {"name": "dirichlet", "alphas": [1, 2, 3]}},
}
FASTER = {"distribution": {"name": "exponential", "mean": 3}}
STUDY = {"seed": SEED, "inputs": INPUTS, "scenarios": {"plus vite": {"durée de soin": FASTER}}}


def one_draw(python, name, count, replication=0, definition=None, **fields):
    """The first `count` rows, or fewer if the input ends."""
    definition = definition or INPUTS[name]
    address = {"seed": SEED, "substream": replication, **fields}
    if "columns" in definition:
        columns = [each | {"stream_name": f"{name}.{each['name']}"} for each in definition["columns"]]
        return hexes(list(zip(*python.trace(columns, count, **address).values(), strict=True)))
    address["stream_name"] = name
    if "arrivals" in definition:
        return hexes(python.arrivals(**definition["arrivals"], count=count, **address))
    draw = python.vectors if "vector" in definition else python.variates
    return hexes(draw(**definition, count=count, **address))
