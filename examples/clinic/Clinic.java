import io.variated.Replication;
import io.variated.Study;
import java.util.Arrays;
import java.util.Locale;

/** How much waiting would a second nurse save at a walk-in clinic? */
public class Clinic {
    static final int ROOMS = 4, CLOSING = 1440, DAYS = 30;
    static final double STUDENT = 2.045; // The 97.5% point of Student's t with 29 degrees of freedom

    /** Patients take the first room to come free. Urgent ones go straight to the hospital next door. */
    static double meanWait(Replication day) {
        double[] freeAt = new double[ROOMS];
        double now, waited = 0, seen = 0;
        while ((now = day.input("arrivals").next()) < CLOSING) {
            double[] patient = day.input("patient").nextRow();
            double age = patient[0], medicines = patient[1];
            double review = age >= 65 ? 2 * medicines : 0;
            double visit = day.input("paperwork").next() + day.input("treatment").next() + review;
            if (!day.input("triage").nextLabel().equals("urgent")) {
                Arrays.sort(freeAt);
                double start = Math.max(now, freeAt[0]);
                freeAt[0] = start + visit;
                waited += start - now;
                seen++;
            }
        }
        return waited / seen;
    }

    public static void main(String[] arguments) {
        double one = 0, two = 0, squares = 0;
        try (Study study = Study.open("clinic")) {
            // Day r has the same patients in both scenarios, so the difference is the nurse's doing.
            for (int r = 0; r < DAYS; r++) {
                double before = meanWait(study.replication(r));
                double after = meanWait(study.scenario("second_nurse").replication(r));
                one += before / DAYS;
                two += after / DAYS;
                squares += (before - after) * (before - after) / DAYS;
            }
        }
        double saved = one - two, error = Math.sqrt((squares - saved * saved) / (DAYS - 1));

        System.out.printf(Locale.ROOT, "one nurse:  %.3f minutes' wait%n", one);
        System.out.printf(Locale.ROOT, "two nurses: %.3f minutes' wait%n", two);
        System.out.printf(Locale.ROOT, "saved:      %.3f +/- %.3f (95%%)%n", saved, STUDENT * error);
    }
}
