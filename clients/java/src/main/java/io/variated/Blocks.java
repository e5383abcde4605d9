package io.variated;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** An input's blocks in turn. They start small and double, and the next is fetched while one is used. */
final class Blocks {
    private static final int FIRST_VALUES = 64;
    /** A short run never gets this far, and so fetches nothing ahead. */
    private static final int AHEAD_FROM_BLOCK = 3;
    /** Blocks grow past this only while each is used up quickly, which bounds the memory of all inputs. */
    private static final int AMPLE_VALUES = 32_768;
    private static final long QUICK_NANOSECONDS = 50_000_000;
    private static final Executor THREADS = sharedThreads();

    private final Source source;
    private final int width;
    private int mostRows;
    private int rows;
    private long received;
    private long receivedAt;
    private String cursor;
    private FutureTask<Block> coming;
    private byte[] inUse = {};
    private byte[] spare = {};

    Blocks(Source source, int width, int mostValues, String cursor) {
        this.source = source;
        this.width = width;
        this.cursor = cursor;
        mostRows = Math.max(mostValues / width, 1);
        rows = Math.min(Math.max(FIRST_VALUES / width, 1), mostRows);
    }

    boolean hasNext() {
        return received == 0 || cursor != null;
    }

    /** The block before it is overwritten. */
    Block next() {
        boolean quick = System.nanoTime() - receivedAt < QUICK_NANOSECONDS;
        Block block = coming == null ? null : fetchedAhead();
        if (block == null) {
            block = fetch();
        }
        spare = inUse;
        inUse = block.bytes;
        cursor = block.cursor;
        received++;
        receivedAt = System.nanoTime();
        if (quick || rows * width < AMPLE_VALUES) {
            rows = Math.min(2 * rows, mostRows);
        }
        if (cursor != null && received >= AHEAD_FROM_BLOCK) {
            // No field changes until this task has ended.
            coming = new FutureTask<>(() -> source.once().read(rows, width, cursor, spare));
            THREADS.execute(coming);
        }
        return block;
    }

    void cancel() {
        if (coming != null) {
            coming.cancel(false);
        }
    }

    /** Null if it failed. The model's own thread then tries again, so that no shared thread ever pauses. */
    private Block fetchedAhead() {
        Block block;
        try {
            coming.run(); // Does nothing if a thread has begun it.
            block = coming.get();
        } catch (ExecutionException failure) {
            block = null;
        } catch (InterruptedException interruption) {
            throw Transport.interrupted(interruption);
        }
        coming = null;
        return block;
    }

    private Block fetch() {
        while (true) {
            try {
                return source.read(rows, width, cursor, spare);
            } catch (VariatedException refusal) {
                if (rows == 1 || !"/count".equals(refusal.pointer())) {
                    throw refusal;
                }
                // The block is over one of the server's limits.
                rows /= 2;
                mostRows = rows;
            }
        }
    }

    private static Executor sharedThreads() {
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(4, 4, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                    Thread thread = new Thread(task, "variated-prefetch");
                    thread.setDaemon(true);
                    return thread;
                });
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }
}
