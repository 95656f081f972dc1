package io.eigenstep.spark;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * A serializable handle to a non-serializable object, such as a compiled model. Each executor JVM creates the object on
 * first use and caches it for all its tasks. The factory that creates the object is sent as a Spark broadcast variable.
 */
final class PerExecutor<T> implements Serializable {
    private static final long serialVersionUID = 1;

    /**
     * Each executor JVM caches one object, such as a compiled model, for each sweep. An executor can outlive many
     * sweeps, so the least recently used object is evicted when there are more than this many.
     */
    private static final int MAX_CACHED = 8;

    /**
     * The objects, such as compiled models, that are cached in this JVM, from the least to the most recently used. The
     * key is the {@link #identity} of the {@code PerExecutor} that created the object.
     */
    private static final Map<UUID, Object> CACHE = new LinkedHashMap<>(MAX_CACHED, 1, true);

    /** The cache key of the wrapped object. All deserialized copies of this handle have the same key. */
    private final UUID identity = UUID.randomUUID();

    private final Broadcast<Factory<T>> factory;

    /** A serializable factory that is called on each executor to create the non-serializable object there. */
    interface Factory<T> extends Callable<T>, Serializable {}

    PerExecutor(JavaSparkContext spark, Factory<T> factory) {
        this.factory = spark.broadcast(factory);
    }

    /** Returns this JVM's instance of the wrapped object, calling the factory to create it if it is not cached. */
    @SuppressWarnings("unchecked") // Each identity belongs to one factory, so the cached object is a T.
    T get() throws Exception {
        synchronized (CACHE) {
            Object instance = CACHE.get(identity);
            if (instance == null) {
                instance = factory.value().call();
                CACHE.put(identity, instance);
                if (CACHE.size() > MAX_CACHED) {
                    CACHE.remove(CACHE.keySet().iterator().next());
                }
            }
            return (T) instance;
        }
    }

    /**
     * Returns the result, or throws if the current thread has been interrupted. A task that Spark is killing must fail,
     * because Spark would otherwise keep the result of a run that the interrupt cut short.
     */
    static <R> R unlessInterrupted(R result) throws InterruptedException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedException("the task was interrupted");
        }
        return result;
    }
}
