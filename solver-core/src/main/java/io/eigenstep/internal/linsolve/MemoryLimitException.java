package io.eigenstep.internal.linsolve;

/** Refuses what would not fit in the heap or lies past a stated limit, before it is allocated. */
public final class MemoryLimitException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String finding;
    private final String advice;

    public MemoryLimitException(String finding, String advice) {
        super(finding + ". " + advice, null, false, false);
        this.finding = finding;
        this.advice = advice;
    }

    /** What is needed, and what there is. */
    public String finding() {
        return finding;
    }

    /** What to do instead. */
    public String advice() {
        return advice;
    }
}
