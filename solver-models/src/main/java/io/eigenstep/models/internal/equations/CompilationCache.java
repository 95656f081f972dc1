package io.eigenstep.models.internal.equations;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The compiled forms of one file. Most values leave the form of the equations as it is, so a sweep needs one or a few.
 * Thread-safe.
 */
public final class CompilationCache<T> {
    private static final int MOST = 16;

    private final List<T> known = new CopyOnWriteArrayList<>();

    /** One that serves, which is compiled if there is none. */
    public T find(Predicate<T> serves, Supplier<T> compiler) {
        return lookUp(serves).orElseGet(() -> compile(serves, compiler));
    }

    private Optional<T> lookUp(Predicate<T> serves) {
        return known.stream().filter(serves).findFirst();
    }

    /** Threads that miss together would mostly compile the same, so they take turns. */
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
