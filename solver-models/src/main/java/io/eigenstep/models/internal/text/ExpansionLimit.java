package io.eigenstep.models.internal.text;

import java.util.function.IntConsumer;

/**
 * Limits the total number of terms that a model's formulas may have after functions are inlined and sums are expanded.
 * This bounds the time and memory needed to read a file.
 */
public final class ExpansionLimit {
    /**
     * Maximum size of a model's formulas after functions are inlined and sums are expanded, in millions of terms. A
     * term is roughly one operand or operation. A larger model is rejected. For scale, a cable model with 10,000
     * equations uses a tenth of the limit.
     */
    private static final int MAX_MILLION_TERMS = 5;

    private long remainingTerms = MAX_MILLION_TERMS * 1_000_000L;

    /**
     * Adds to the running count of terms in the model's expanded formulas. Throws a {@link ModelInputException} for the
     * given line if the count exceeds the size limit.
     */
    public void addTerms(int line, long terms) {
        remainingTerms -= terms;
        if (remainingTerms < 0) {
            throw new ModelInputException(
                    line, "written out, the formulas pass the limit of " + MAX_MILLION_TERMS + " million terms");
        }
    }

    /**
     * Returns a callback that adds to the count of terms in the model's expanded formulas. If the count exceeds the
     * size limit, the error is reported for the given line.
     */
    public IntConsumer forLine(int line) {
        return terms -> addTerms(line, terms);
    }
}
