import io.variated.Client;
import io.variated.Input;
import java.util.Locale;
import java.util.Map;

/**
 * An (s, S) inventory, which gives the figures of the program sis2 in Leemis and Park's
 * Discrete-Event Simulation: A First Course.
 */
public class Sis2 {
    static final long PERIODS = 100, MINIMUM = 20, MAXIMUM = 80;

    public static void main(String[] arguments) {
        Input demands = new Client().input(Map.of(
                "distribution", Map.of("name", "equilikely", "min", 10, "max", 50),
                "generator", "lehmer",
                "seed", 123456789));

        double inventory = MAXIMUM, demanded = 0, orders = 0;
        for (int period = 0; period < PERIODS; period++) {
            if (inventory < MINIMUM) {
                inventory = MAXIMUM;
                orders++;
            }
            double demand = demands.next();
            inventory -= demand;
            demanded += demand;
        }
        // A last order leaves the inventory as it began.
        if (inventory < MAXIMUM) {
            orders++;
        }

        System.out.printf(Locale.ROOT, "mean demand      %.2f%n", demanded / PERIODS);
        System.out.printf(Locale.ROOT, "set-up frequency %.2f%n", orders / PERIODS);
    }
}
