"""A chain-binomial epidemic in a ring of 1,000 towns. Each day's infections are one request."""

import numpy as np

import variated

TOWNS = 1000
CONTACTS, TRAVEL = 1.5, 0.02  # A case is infectious for one day, and a few of its contacts are next door.

people = 500 + 10 * np.arange(TOWNS)
cases = np.where(np.arange(TOWNS) % 100 == 0, 5, 0)
susceptible = people - cases
daily = []

with variated.Client() as client:
    while cases.any():
        daily.append(cases.sum())
        pressure = CONTACTS * (cases + TRAVEL * (np.roll(cases, 1) + np.roll(cases, -1))) / people
        # Not 1 - exp(-pressure), since exp differs in its last bit from one language to another.
        risk = pressure / (1 + pressure)
        # A town has the same uniform on the same day, whatever CONTACTS and TRAVEL are.
        address = {"seed": 2026, "stream_name": "infections", "offset": (len(daily) - 1) * TOWNS}
        cases = client.variates("binomial", varying={"n": susceptible, "p": risk}, **address)
        susceptible = susceptible - cases

print(f"{sum(daily):.0f} cases in {(susceptible < people).sum()} towns over {len(daily)} days")
print(f"the worst day is day {np.argmax(daily) + 1}, with {max(daily):.0f}")
