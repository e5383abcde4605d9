import io.variated.Client;
import io.variated.Input;
import java.util.Map;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.simple.RandomSource;

public class Next {
    static final int VALUES = 100_000_000, ROUNDS = 5;

    static double ours() {
        double sum = 0;
        Map<String, ?> recipe = Map.of("distribution", Map.of("name", "gamma", "shape", 2.5, "scale", 1), "seed", 1);
        try (Input gamma = new Client().input(recipe)) {
            for (int i = 0; i < VALUES; i++) {
                sum += gamma.next();
            }
        }
        return sum;
    }

    static double theirs() {
        double sum = 0;
        ContinuousSampler gamma =
                AhrensDieterMarsagliaTsangGammaSampler.of(RandomSource.XO_RO_SHI_RO_128_PP.create(1L), 2.5, 1);
        for (int i = 0; i < VALUES; i++) {
            sum += gamma.sample();
        }
        return sum;
    }

    public static void main(String[] arguments) {
        for (int round = 0; round < ROUNDS; round++) {
            long start = System.nanoTime();
            double ours = ours();
            long middle = System.nanoTime();
            double theirs = theirs();
            long end = System.nanoTime();
            System.out.println((double) (middle - start) / VALUES + " " + (double) (end - middle) / VALUES);
            if (Math.abs(ours / theirs - 1) > 0.01) {
                throw new AssertionError("The two means differ.");
            }
        }
    }
}
