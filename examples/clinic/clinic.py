"""How much waiting would a second nurse save at a walk-in clinic?"""

from statistics import mean, stdev

import variated

ROOMS, CLOSING, DAYS = 4, 1440, 30
STUDENT = 2.045  # The 97.5% point of Student's t with 29 degrees of freedom


def mean_wait(day):
    """Patients take the first room to come free. Urgent ones go straight to the hospital next door."""
    free_at, waits = [0.0] * ROOMS, []
    while (now := day.input("arrivals").next()) < CLOSING:
        age, medicines = day.input("patient").next_row()
        review = 2 * medicines if age >= 65 else 0
        visit = day.input("paperwork").next() + day.input("treatment").next() + review
        if day.input("triage").next_label() != "urgent":
            free_at.sort()
            start = max(now, free_at[0])
            free_at[0] = start + visit
            waits.append(start - now)
    return mean(waits)


study = variated.Client().study("clinic")

# Day r has the same patients in both scenarios, so the difference is the nurse's doing.
one = [mean_wait(study.replication(r)) for r in range(DAYS)]
two = [mean_wait(study.scenario("second_nurse").replication(r)) for r in range(DAYS)]
saved = [before - after for before, after in zip(one, two, strict=True)]

print(f"one nurse:  {mean(one):.3f} minutes' wait")
print(f"two nurses: {mean(two):.3f} minutes' wait")
print(f"saved:      {mean(saved):.3f} +/- {STUDENT * stdev(saved) / DAYS**0.5:.3f} (95%)")
