package io.eigenstep.models.internal.text;

import java.util.function.IntConsumer;

/**
 * Limits the total number of terms that a model's formulas may have after functions are inlined and sums are expanded.
 * This bounds the time and memory needed to read a file.
 */
public final class ExpansionLimit {
    /**
     * Maximum number of terms in the expanded formulas, in millions. For scale, a cable model with 10,000 equations
     * uses a tenth of the limit.
     */
    private static final int MOST_MILLIONS = 5;

    private long left = MOST_MILLIONS * 1_000_000L;

    /**
     * Counts terms against the limit, and throws a {@link ModelInputException} for the given line if the limit is
     * exceeded.
     */
    public void spend(int line, long terms) {
        left -= terms;
        if (left < 0) {
            throw new ModelInputException(
                    line, "written out, the formulas pass the limit of " + MOST_MILLIONS + " million terms");
        }
    }

    /** Returns a callback that counts terms against the limit and attributes an overrun to the given line. */
    public IntConsumer at(int line) {
        return terms -> spend(line, terms);
    }
}
