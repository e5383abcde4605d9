import java.util.List;
import java.util.Locale;
import variated.ApiClient;
import variated.ApiException;
import variated.api.VariatesApi;
import variated.model.Distribution;
import variated.model.Recipe;

/**
 * An (s, S) inventory, which gives the figures of the program sis2 in Leemis and Park's
 * Discrete-Event Simulation: A First Course.
 */
public class Sis2 {
    static final long PERIODS = 100, MINIMUM = 20, MAXIMUM = 80;

    public static void main(String[] arguments) throws ApiException {
        String url = System.getenv().getOrDefault("VARIATED_URL", "http://127.0.0.1:8000");
        VariatesApi variates = new VariatesApi(new ApiClient().setBasePath(url));

        Distribution law = new Distribution().name("equilikely").min(10.0).max(50.0);
        Recipe recipe = new Recipe().distribution(law).count(PERIODS).generator("lehmer").seed(123456789L);
        List<Double> demands = variates.draw(recipe).getValues();

        double inventory = MAXIMUM, demanded = 0, orders = 0;
        for (double demand : demands) {
            if (inventory < MINIMUM) {
                inventory = MAXIMUM;
                orders++;
            }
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
