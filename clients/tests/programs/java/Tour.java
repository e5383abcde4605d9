import java.io.File;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import variated.ApiClient;
import variated.ApiException;
import variated.api.*;
import variated.model.*;

/** Prints what test_generated.py expects, through the generated Java client. */
public class Tour {
    static void show(String label, List<Double> values) {
        System.out.print(label);
        values.forEach(value -> System.out.printf(" %016x", Double.doubleToRawLongBits(value)));
        System.out.println();
    }

    public static void main(String[] arguments) throws Exception {
        ApiClient client = new ApiClient().setBasePath(System.getenv("VARIATED_URL"));
        client.setBearerToken(System.getenv("VARIATED_KEY"));
        VariatesApi variates = new VariatesApi(client);
        StreamsApi streams = new StreamsApi(client);
        Distribution gamma = new Distribution().name("gamma").shape(0.1).scale(1e-7);
        Distribution poisson = new Distribution().name("poisson").mean(9.0);

        Recipe recipe = new Recipe().distribution(gamma).count(1000L).seed(9007199254740991L);
        Variates first = variates.draw(recipe.streamName("arriv\u00e9es"));
        show("draw", first.getValues());
        show("continued", variates.draw(first.getRecipe().offset(first.getNextOffset())).getValues());

        Distribution inner = new Distribution().name("mixture").weights(List.of(1.0, 2.0))
                .components(List.of(gamma, new Distribution().name("normal").lower(0.0)));
        Distribution mixture = new Distribution().name("mixture").weights(List.of(0.3, 0.7))
                .components(List.of(inner, new Distribution().name("erlang").k(3L).mean(1e21)));
        show("mixture", variates.draw(new Recipe().distribution(mixture).count(1000L).seed(0L)).getValues());

        FunctionsApi functions = new FunctionsApi(client);
        show("cdf", functions.cdf(new Points().distribution(poisson).at(List.of(0.0, 9.0, 30.0))).getValues());
        show("query", functions.sfByQuery("poisson", List.of(9.0, 200.0), Map.of("mean", "9")).getValues());

        File file = variates.drawBin(new Recipe().distribution(gamma).count(50000L).seed(1L));
        DoubleBuffer doubles = ByteBuffer.wrap(Files.readAllBytes(file.toPath()))
                .order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
        Files.delete(file.toPath());
        List<Double> downloaded = new ArrayList<>();
        while (doubles.hasRemaining()) {
            downloaded.add(doubles.get());
        }
        show("binary", downloaded);

        String name = "java:caf\u00e9";
        streams.createStream(name, new StreamDefinition().seed(7L));
        StreamDraw order = new StreamDraw().distribution(poisson).count(20L);
        show("stream", streams.drawFromStream(name, order, "one").getValues());
        show("retried", streams.drawFromStream(name, order, "one").getValues());
        show("next", streams.drawFromStream(name, order, null).getValues());
        show("replayed", streams.replayDraw(name, 2L).getValues());
        System.out.println("cursor " + streams.getStream(name).getOffset());

        try {
            variates.draw(new Recipe().distribution(new Distribution().name("normal").sd(-1.5)));
        } catch (ApiException refusal) {
            Problem problem = Problem.fromJson(refusal.getResponseBody());
            String pointer = problem.getErrors().get(0).getPointer();
            System.out.println("error " + refusal.getCode() + " " + pointer + " " + problem.getDetail());
        }
    }
}
