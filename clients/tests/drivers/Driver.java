import static java.nio.charset.StandardCharsets.UTF_8;

import io.variated.*;
import java.io.*;
import java.time.Duration;
import java.util.*;
import java.util.concurrent.CompletableFuture;
import java.util.stream.*;

public class Driver {
    static Client client;
    static Study study;
    static Replication run;
    static Input input;

    static Stream<String> hex(DoubleStream values) {
        return values.mapToObj(value -> String.format("%016x", Double.doubleToRawLongBits(value)));
    }

    static double[] next(Input from, String count) {
        return DoubleStream.generate(from).limit(Integer.parseInt(count)).toArray();
    }

    static Stream<String> obey(String[] words) {
        switch (words[0]) {
            case "client":
                client = new Client(words[1], words[2]);
                client = words[3].equals("0") ? client : client.withBlock(Integer.parseInt(words[3]));
                client = words[4].equals("0") ? client : client.withAttempts(Integer.parseInt(words[4]));
                client = words[5].equals("0") ? client : client.withTimeout(Duration.ofSeconds(Long.parseLong(words[5])));
                return Stream.empty();
            case "study":
                study = words[2].equals("0") ? client.study(words[1]) : client.study(words[1], Integer.parseInt(words[2]));
                return Stream.of("" + study.version());
            case "replication":
                Study chosen = words[1].isEmpty() ? study : study.scenario(words[1]);
                run = (words[3].equals("1") ? chosen.antithetic() : chosen).replication(Long.parseLong(words[2]));
                return Stream.empty();
            case "input":
                input = run.input(words[1]);
                return Stream.empty();
            case "open":
                input = client.input(words[1]);
                return Stream.empty();
            case "next":
                return hex(Arrays.stream(next(input, words[1])));
            case "labels":
                return Stream.generate(input::nextLabel).limit(Integer.parseInt(words[1]));
            case "rows":
                return hex(Stream.generate(input::nextRow).limit(Integer.parseInt(words[1])).flatMapToDouble(Arrays::stream));
            case "recipe":
                return Stream.of(input.recipe());
            case "varying":
                Map<String, ?> recipe = Map.of("distribution", Map.of("name", "binomial", "n", 1000), "seed", 7,
                        "stream_name", "\u00e9", "offset", Long.parseLong(words[1]));
                double[] p = Arrays.stream(words).skip(2).mapToDouble(Double::parseDouble).toArray();
                return hex(Arrays.stream(client.varying(recipe, Map.of("p", p))));
            case "parallel":
                List<CompletableFuture<double[]>> runs = new ArrayList<>();
                for (int r = 0; r < Integer.parseInt(words[2]); r++) {
                    Replication own = study.replication(r);
                    runs.add(CompletableFuture.supplyAsync(
                            () -> next(own.input(words[1]), words[3]), task -> new Thread(task).start()));
                }
                return hex(runs.stream().map(CompletableFuture::join).flatMapToDouble(Arrays::stream));
            default:
                throw new AssertionError(words[0]);
        }
    }

    public static void main(String[] arguments) {
        PrintStream out = new PrintStream(System.out, true, UTF_8);
        new BufferedReader(new InputStreamReader(System.in, UTF_8)).lines().forEach(line -> {
            try {
                out.println("ok\t" + obey(line.split("\t", -1)).collect(Collectors.joining("\t")));
            } catch (RuntimeException error) {
                out.println("error\t" + error.getMessage());
            }
        });
    }
}
