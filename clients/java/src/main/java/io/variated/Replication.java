package io.variated;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** One run of a model. Use it and its inputs from one thread at a time. */
public final class Replication {
    private final Function<String, Input> open;
    private final Map<String, Input> inputs = new HashMap<>();

    Replication(Function<String, Input> open) {
        this.open = open;
    }

    /** The same object each time, so that it goes on where it was. */
    public Input input(String name) {
        return inputs.computeIfAbsent(name, open);
    }
}
