package io.variated;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One version of a study, which any number of threads may share.
 *
 * <pre>{@code
 * try (Study study = Study.open("http://127.0.0.1:8000", "clinic")) {
 *     double minutes = study.scenario("second_nurse").replication(3).input("treatment").next();
 * }
 * }</pre>
 */
public final class Study implements AutoCloseable {
    /** What a study has in common with its scenarios. */
    private static final class Shared {
        final Client client;
        final String path;
        final String version;
        final String digest;
        final Map<List<String>, Description> descriptions = new ConcurrentHashMap<>();
        volatile boolean closed;

        Shared(Client client, String path, String version, String digest) {
            this.client = client;
            this.path = path;
            this.version = version;
            this.digest = digest;
        }
    }

    private final Shared shared;
    private final String scenarioField;
    private final boolean antithetic;

    private Study(Shared shared, String scenarioField, boolean antithetic) {
        this.shared = shared;
        this.scenarioField = scenarioField;
        this.antithetic = antithetic;
    }

    /** The latest version, from the server at {@code $VARIATED_URL} or else at http://127.0.0.1:8000. */
    public static Study open(String name) {
        return new Client().study(name);
    }

    /** The latest version. {@link Client} has more settings. */
    public static Study open(String url, String name) {
        return new Client(url).study(name);
    }

    static Study open(Client client, String name, String query) {
        String path = "/v1/studies/" + Transport.escape(name);
        return client.transport.fetch(path + query, null, response -> {
            String version = response.getHeaderField("Variated-Version");
            String digest = response.getHeaderField("Variated-Digest");
            Transport.expect(version != null && digest != null);
            response.getInputStream().readAllBytes();
            return new Study(new Shared(client, path, version, digest), "", false);
        });
    }

    public int version() {
        return Integer.parseInt(shared.version);
    }

    /** The study with a scenario's inputs in place of its own. Null is the study as written. */
    public Study scenario(String name) {
        return new Study(shared, name == null ? "" : "&scenario=" + Transport.escape(name), antithetic);
    }

    /** The study whose replications use 1 - u wherever this one's use u. */
    public Study antithetic() {
        return new Study(shared, scenarioField, !antithetic);
    }

    /** A replication, numbered from 0, with every input at its start. */
    public Replication replication(long number) {
        return new Replication(name -> input(name, number));
    }

    private Input input(String name, long replication) {
        String path = shared.path + "/inputs/" + Transport.escape(name);
        String query = "&version=" + shared.version + "&digest=" + shared.digest + scenarioField
                + "&replication=" + replication + "&antithetic=" + antithetic;
        Source source = new Source(shared.client.transport, path, query, null, shared.version);
        // Not computeIfAbsent, which would make other threads wait for this one's request.
        List<String> key = List.of(scenarioField, name);
        if (!shared.descriptions.containsKey(key)) {
            shared.descriptions.putIfAbsent(key, source.describe(null));
        }
        return new Input(shared.client, source, shared.descriptions.get(key), null, () -> shared.closed);
    }

    /** No input of this study, or of its scenarios, fetches anything more. */
    @Override
    public void close() {
        shared.closed = true;
    }
}
