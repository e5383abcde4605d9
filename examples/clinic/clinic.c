/* How much waiting would a second nurse save at a walk-in clinic? */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "variated.h"

enum { ROOMS = 4, CLOSING = 1440, DAYS = 30 };
#define STUDENT 2.045 /* The 97.5% point of Student's t with 29 degrees of freedom */

/* Patients take the first room to come free. Urgent ones go straight to the hospital next door. */
static double mean_wait(const variated_study *study, const char *scenario, int number) {
    variated_replication *day = variated_replication_open(study, scenario, number, 0);
    variated *paperwork = variated_input(day, "paperwork"), *treatment = variated_input(day, "treatment");
    double free_at[ROOMS] = {0}, now, waited = 0, seen = 0;
    while ((now = variated_next(variated_input(day, "arrivals"))) < CLOSING) {
        const double *patient = variated_next_row(variated_input(day, "patient"));
        double age = patient[0], medicines = patient[1];
        double review = age >= 65 ? 2 * medicines : 0;
        double visit = variated_next(paperwork) + variated_next(treatment) + review;
        if (strcmp(variated_next_label(variated_input(day, "triage")), "urgent") != 0) {
            int room = 0;
            for (int other = 1; other < ROOMS; other++)
                if (free_at[other] < free_at[room]) room = other;
            double start = fmax(now, free_at[room]);
            free_at[room] = start + visit;
            waited += start - now;
            seen++;
        }
    }
    variated_replication_close(day);
    return waited / seen;
}

int main(void) {
    variated_study *study = variated_study_open("clinic", 0, NULL);

    /* Day r has the same patients in both scenarios, so the difference is the nurse's doing. */
    double one = 0, two = 0, squares = 0;
    for (int r = 0; r < DAYS; r++) {
        double before = mean_wait(study, NULL, r), after = mean_wait(study, "second_nurse", r);
        one += before / DAYS;
        two += after / DAYS;
        squares += (before - after) * (before - after) / DAYS;
    }
    variated_study_close(study);
    double saved = one - two, error = sqrt((squares - saved * saved) / (DAYS - 1));

    printf("one nurse:  %.3f minutes' wait\n", one);
    printf("two nurses: %.3f minutes' wait\n", two);
    printf("saved:      %.3f +/- %.3f (95%%)\n", saved, STUDENT * error);
    return 0;
}
