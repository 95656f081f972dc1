package io.eigenstep.models.internal.format.net;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The net stoichiometric coefficients of one reaction, in ascending order of the species index. Fixed species and those
 * with no net change are omitted. Immutable.
 */
public final class Stoichiometry {
    /** Interleaved pairs of species index and net stoichiometric coefficient. */
    private final int[] pairs;

    private Stoichiometry(int[] pairs) {
        this.pairs = pairs;
    }

    /** Returns the net changes of a reaction with the given species indices on its two sides, with repetitions. */
    static Stoichiometry of(List<Integer> reactants, List<Integer> products, Species species) {
        int consumed = reactants.size();
        int listed = consumed + products.size();
        int[] pairs = new int[2 * listed];
        int length = 0;
        for (int k = 0; k < listed; k++) {
            int component = k < consumed ? reactants.get(k) : products.get(k - consumed);
            if (!species.isFixed(component)) {
                length = add(pairs, length, component, k < consumed ? -1 : 1);
            }
        }
        return new Stoichiometry(length == pairs.length ? pairs : Arrays.copyOf(pairs, length));
    }

    /**
     * Adds a change to the coefficient of one species in a sorted array of (species, coefficient) pairs, inserting or
     * removing the pair as needed. Returns the new number of array elements in use.
     */
    private static int add(int[] pairs, int length, int component, int change) {
        int at = 0;
        while (at < length && pairs[at] < component) {
            at += 2;
        }
        if (at == length || pairs[at] != component) {
            System.arraycopy(pairs, at, pairs, at + 2, length - at);
            pairs[at] = component;
            pairs[at + 1] = change;
            return length + 2;
        }
        pairs[at + 1] += change;
        if (pairs[at + 1] != 0) {
            return length;
        }
        System.arraycopy(pairs, at + 2, pairs, at, length - at - 2);
        return length - 2;
    }

    /** Returns the number of species that the reaction changes. */
    public int size() {
        return pairs.length / 2;
    }

    /** Passes the index and the net coefficient of each changed species to the action. */
    public void forEach(BiConsumer<Integer, Integer> action) {
        for (int k = 0; k < size(); k++) {
            action.accept(species(k), coefficient(k));
        }
    }

    /** Returns the index of the k-th changed species. */
    int species(int k) {
        return pairs[2 * k];
    }

    /** Returns the net stoichiometric coefficient of the k-th changed species. */
    int coefficient(int k) {
        return pairs[2 * k + 1];
    }

    /** Returns the net stoichiometric coefficient of the species with the given index, or 0 if it is unchanged. */
    int coefficientOf(int component) {
        for (int at = 0; at < pairs.length; at += 2) {
            if (pairs[at] == component) {
                return pairs[at + 1];
            }
        }
        return 0;
    }

    /** Returns the coefficients of the reverse reaction. */
    Stoichiometry reversed() {
        int[] negated = Arrays.copyOf(pairs, pairs.length);
        for (int at = 1; at < negated.length; at += 2) {
            negated[at] = -negated[at];
        }
        return new Stoichiometry(negated);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Stoichiometry that && Arrays.equals(pairs, that.pairs);
    }

    @Override
    public int hashCode() {
        // Species indices run into the thousands, so the usual multiplier 31 would give many collisions.
        int hash = 0;
        for (int element : pairs) {
            hash = (hash + element) * 0x9E3779B1;
        }
        return hash;
    }
}
