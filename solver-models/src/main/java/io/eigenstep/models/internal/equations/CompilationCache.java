package io.eigenstep.models.internal.equations;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Caches the compiled versions of one model file. Most changes of parameter values leave the structure of the equations
 * unchanged, so a parameter sweep needs only one or a few versions. Thread-safe.
 */
public final class CompilationCache<T> {
    /**
     * Maximum number of compilations of one model file to keep in the cache. Beyond this number the oldest is evicted.
     */
    private static final int MAX_ENTRIES = 16;

    private final List<T> entries = new CopyOnWriteArrayList<>();

    /**
     * Returns a cached compilation of the model that satisfies the predicate. If there is none, compiles the model and
     * caches the result.
     */
    public T find(Predicate<T> isReusable, Supplier<T> compiler) {
        return lookUp(isReusable).orElseGet(() -> compile(isReusable, compiler));
    }

    private Optional<T> lookUp(Predicate<T> isReusable) {
        return entries.stream().filter(isReusable).findFirst();
    }

    /**
     * Compiles the model and caches the result, unless another thread has just cached a reusable compilation. The
     * method is synchronized because threads that miss the cache at the same time would usually compile identical code.
     */
    private synchronized T compile(Predicate<T> isReusable, Supplier<T> compiler) {
        return lookUp(isReusable).orElseGet(() -> {
            T compiled = compiler.get();
            entries.add(0, compiled);
            if (entries.size() > MAX_ENTRIES) {
                entries.remove(MAX_ENTRIES);
            }
            return compiled;
        });
    }
}
