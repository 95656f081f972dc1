package io.eigenstep;

/**
 * How the linear systems of Newton's iteration are solved. Each choice serves every method and every kind of Jacobian.
 * {@link Statistics#linearSolver} says what a run has used. Later releases may add choices.
 */
public enum LinearSolver {
    /**
     * The one that needs the fewest operations among those that fit in the heap; GMRES if the problem has a {@link
     * Preconditioner}.
     */
    AUTO,

    /** LU of the full matrix. */
    DENSE,

    /** LU within a band around the diagonal. The unknowns are renumbered if that narrows it. */
    BAND,

    /** Sparse LU, ordered by minimum degree or by nested dissection. */
    SPARSE,

    /** GMRES, with the problem's {@link Preconditioner} or else an incomplete LU of the Jacobian. */
    KRYLOV,

    /**
     * GMRES on differences of f, with no matrix at all. Without a {@link Preconditioner} it suits only mildly stiff
     * problems.
     */
    MATRIX_FREE
}
