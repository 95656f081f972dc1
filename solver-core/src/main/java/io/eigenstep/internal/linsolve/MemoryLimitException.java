package io.eigenstep.internal.linsolve;

/**
 * Thrown before allocation when a matrix or workspace would not fit in the heap or would exceed a documented size
 * limit.
 */
public final class MemoryLimitException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String finding;
    private final String advice;

    public MemoryLimitException(String finding, String advice) {
        super(finding + ". " + advice, null, false, false);
        this.finding = finding;
        this.advice = advice;
    }

    /** Returns the part of the message that states what is required and what is available. */
    public String finding() {
        return finding;
    }

    /** Returns the part of the message that suggests what the user can do instead. */
    public String advice() {
        return advice;
    }
}
