package io.variated;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** A server, and how to talk to it. It is immutable, and any number of threads may share it. */
public final class Client {
    private static final int REMEMBERED_WARNINGS = 1000;

    final Transport transport;
    final int block;
    private final Consumer<String> onWarning;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    /** The server at {@code $VARIATED_URL}, or else at http://127.0.0.1:8000. */
    public Client() {
        this(null);
    }

    /** With the key in {@code $VARIATED_KEY}, if there is one. */
    public Client(String url) {
        this(url, null);
    }

    public Client(String url, String key) {
        this(
                new Transport(url, key, 7, Duration.ofSeconds(120)),
                1_048_576,
                warning -> System.err.println("variated: warning: " + warning));
    }

    private Client(Transport transport, int block, Consumer<String> onWarning) {
        this.transport = transport;
        this.block = block;
        this.onWarning = Objects.requireNonNull(onWarning);
    }

    /** A copy that tries each request this often: 7 by default. */
    public Client withAttempts(int attempts) {
        return new Client(transport.with(attempts, transport.timeout), block, onWarning);
    }

    /** A copy whose attempts wait this long without receiving anything: 2 minutes by default. */
    public Client withTimeout(Duration timeout) {
        return new Client(transport.with(transport.attempts, timeout), block, onWarning);
    }

    /** A copy that asks for at most this many values at a time. It changes no value. */
    public Client withBlock(int values) {
        if (values < 1 || values > 1 << 27) {
            throw new IllegalArgumentException("A block holds 1 to 2^27 values, not " + values + ".");
        }
        return new Client(transport, values, onWarning);
    }

    /** A copy that hands each of the server's warnings to {@code handler}, once, rather than print it. */
    public Client withWarnings(Consumer<String> handler) {
        return new Client(transport, block, handler);
    }

    /** The latest version of a study. Versions that are pushed later do not change it. */
    public Study study(String name) {
        return Study.open(this, name, "");
    }

    public Study study(String name, int version) {
        return Study.open(this, name, "?version=" + version);
    }

    /** A plain recipe, in JSON, for variates, arrivals, a trace or vectors. */
    public Input input(String recipe) {
        Source source = new Source(transport, "/v1/inputs", "", recipe, null);
        Description description = source.describe(null);
        // This cursor carries the seed, if the server chose it.
        return new Input(this, source, description, description.cursor, () -> false);
    }

    /** A plain recipe made of maps, lists, arrays, strings, numbers and booleans. */
    public Input input(Map<String, ?> recipe) {
        return input(Json.write(recipe));
    }

    /** One variate for each entry of the lists, which give the parameters that the recipe leaves out. */
    public double[] varying(Map<String, ?> recipe, Map<String, double[]> lists) {
        if (lists.isEmpty()) {
            throw new IllegalArgumentException("Give a list for at least one parameter.");
        }
        int count = lists.values().iterator().next().length;
        double[] values = new double[count];
        if (count > 0) {
            Map<String, Object> body = new HashMap<>(recipe);
            body.put("varying", lists);
            Block drawn = transport.fetch(
                    "/v1/variates.bin", Json.write(body), response -> Block.whole(response, count));
            warn(drawn.warning);
            ByteBuffer.wrap(drawn.bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(values);
        }
        return values;
    }

    void warn(String warning) {
        if (warned.size() > REMEMBERED_WARNINGS) {
            warned.clear();
        }
        if (warning != null && warned.add(warning)) {
            onWarning.accept(warning);
        }
    }
}
