package io.variated;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;

/**
 * The values of one long draw. Use it from one thread at a time.
 *
 * <p>A call that throws {@link VariatedException} has used no value, so it may be made again.
 */
public final class Input implements DoubleSupplier, AutoCloseable {
    private static final VarHandle DOUBLES =
            MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);

    private final Client client;
    private final Source source;
    private final Description description;
    private final String start;
    private final BooleanSupplier studyClosed;
    private final Blocks blocks;
    private boolean closed;

    private byte[] bytes;
    private int at;
    private int end;
    /** As {@code end}, but 0 if a row has several values, so that {@link #next} needs only one test. */
    private int singlesEnd;

    Input(Client client, Source source, Description description, String start, BooleanSupplier studyClosed) {
        this.client = client;
        this.source = source;
        this.description = description;
        this.start = start;
        this.studyClosed = studyClosed;
        this.blocks = new Blocks(source, description.width, client.block, start);
    }

    /** The next value, or positive infinity once arrivals have ended. */
    public double next() {
        return at < singlesEnd || hasSingle() ? pop() : Double.POSITIVE_INFINITY;
    }

    @Override
    public double getAsDouble() {
        return next();
    }

    /** The next value of a categorical input, as its label. */
    public String nextLabel() {
        if (description.labels.isEmpty()) {
            throw new IllegalStateException("Only a categorical input has labels.");
        }
        return description.labels.get((int) next());
    }

    /** A new array with a value for each of {@link #columns}. */
    public double[] nextRow() {
        requireRow();
        double[] row = new double[description.width];
        for (int column = 0; column < row.length; column++) {
            row[column] = pop();
        }
        return row;
    }

    /** The names of a row's values. Empty for a distribution or arrivals. */
    public List<String> columns() {
        return List.copyOf(description.columns.keySet());
    }

    /** The labels of a categorical column, whose values are positions in this list. */
    public List<String> labels(String column) {
        if (!description.columns.containsKey(column)) {
            throw new IllegalArgumentException("There is no column " + column + " among " + columns() + ".");
        }
        return description.columns.get(column);
    }

    /** The stateless recipe of this input from its start, in JSON, with its seed and a count of 0. */
    public String recipe() {
        return source.describe(start).recipe;
    }

    /** Optional, since an input holds nothing but memory. */
    @Override
    public void close() {
        closed = true;
        end = 0;
        singlesEnd = 0;
        blocks.cancel();
    }

    private double pop() {
        double value = (double) DOUBLES.get(bytes, at);
        at += Double.BYTES;
        return value;
    }

    private boolean hasSingle() {
        if (description.width > 1) {
            throw new IllegalStateException("A row has " + description.width + " values. Use nextRow.");
        }
        if (!description.columns.isEmpty()) {
            requireRow();
        }
        return hasRow();
    }

    private void requireRow() {
        if (!hasRow()) {
            throw new NoSuchElementException("This input has no more rows.");
        }
    }

    private boolean hasRow() {
        if (at < end) {
            return true;
        }
        if (closed || studyClosed.getAsBoolean()) {
            throw new IllegalStateException("This input, or its study, has been closed.");
        }
        if (!blocks.hasNext()) {
            return false;
        }
        Block block = blocks.next();
        bytes = block.bytes;
        at = 0;
        end = block.size;
        singlesEnd = description.width == 1 ? end : 0;
        client.warn(block.warning);
        return end > 0;
    }
}
