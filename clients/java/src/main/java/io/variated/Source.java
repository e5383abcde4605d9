package io.variated;

/** Where an input's values come from: a study's input, or else a recipe that is posted each time. */
final class Source {
    private final Transport transport;
    private final String path;
    private final String query;
    private final String recipe;
    private final String version;

    Source(Transport transport, String path, String query, String recipe, String version) {
        this.transport = transport;
        this.path = path;
        this.query = query;
        this.recipe = recipe;
        this.version = version;
    }

    /** The same source, with one attempt at each request. */
    Source once() {
        return new Source(transport.with(1, transport.timeout), path, query, recipe, version);
    }

    Description describe(String cursor) {
        return transport.fetch(
                target("", 0, cursor), recipe, response -> new Description(Json.read(response.getInputStream())));
    }

    Block read(int rows, int width, String cursor, byte[] buffer) {
        return transport.fetch(target(".bin", rows, cursor), recipe, response -> {
            Transport.expect(version == null || version.equals(response.getHeaderField("Variated-Version")));
            return Block.part(response, rows, width, buffer);
        });
    }

    private String target(String format, int count, String cursor) {
        return path + format + "?count=" + count + query + (cursor == null ? "" : "&cursor=" + cursor);
    }
}
