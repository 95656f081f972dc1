package io.eigenstep.models.internal.text;

import java.util.function.IntConsumer;

/** Bounds what formulas grow to when functions and sums are written out, and so the time and memory of reading. */
public final class ExpansionLimit {
    /** Ten thousand equations of a cable model take a tenth of this. */
    private static final int MOST_MILLIONS = 5;

    private long left = MOST_MILLIONS * 1_000_000L;

    public void spend(int line, long terms) {
        left -= terms;
        if (left < 0) {
            throw new ModelInputException(
                    line, "written out, the formulas pass the limit of " + MOST_MILLIONS + " million terms");
        }
    }

    /** Spends on behalf of a line. */
    public IntConsumer at(int line) {
        return terms -> spend(line, terms);
    }
}
