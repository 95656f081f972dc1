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
    /** Maximum number of compiled versions to keep. Beyond it the oldest is evicted. */
    private static final int MOST = 16;

    private final List<T> known = new CopyOnWriteArrayList<>();

    /** Returns a cached version that satisfies the predicate, or compiles and caches a new one if there is none. */
    public T find(Predicate<T> serves, Supplier<T> compiler) {
        return lookUp(serves).orElseGet(() -> compile(serves, compiler));
    }

    private Optional<T> lookUp(Predicate<T> serves) {
        return known.stream().filter(serves).findFirst();
    }

    /**
     * Compiles and caches a new version, unless another thread has just added a suitable one. The method is
     * synchronized because threads that miss the cache at the same time would usually compile identical code.
     */
    private synchronized T compile(Predicate<T> serves, Supplier<T> compiler) {
        return lookUp(serves).orElseGet(() -> {
            T made = compiler.get();
            known.add(0, made);
            if (known.size() > MOST) {
                known.remove(MOST);
            }
            return made;
        });
    }
}
