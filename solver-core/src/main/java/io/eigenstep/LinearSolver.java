package io.eigenstep;

/**
 * The choices of linear solver for the Newton iteration, to pass to {@link Solver.Builder#linearSolver}. Every choice
 * works with every method and every kind of Jacobian, but the two kinds of GMRES take no mass matrix.
 * {@link Statistics#linearSolver} reports which solver a run used. Later releases may add constants.
 */
public enum LinearSolver {
    /**
     * Automatic selection, which is the default. It chooses by estimated operation counts among the solvers that fit in
     * the heap, and may switch between multigrid, GMRES and a direct solver during the run. If the problem has a
     * {@link Preconditioner} and no mass matrix, it chooses GMRES.
     */
    AUTO,

    /** Dense LU factorization. */
    DENSE,

    /** Banded LU factorization. The unknowns are reordered if that reduces the bandwidth. */
    BAND,

    /** Sparse LU factorization, with a minimum degree or nested dissection ordering to reduce fill-in. */
    SPARSE,

    /**
     * GMRES, preconditioned by the problem's {@link Preconditioner} if it has one, and otherwise by an incomplete LU
     * factorization built from the Jacobian.
     */
    KRYLOV,

    /**
     * Jacobian-free GMRES: products with the Jacobian are finite differences of f, and no matrix is stored. Without a
     * {@link Preconditioner}, this choice is suitable only for mildly stiff problems.
     */
    MATRIX_FREE,

    /**
     * Algebraic multigrid, built from the sparse Jacobian alone, for diffusion, advection and reaction on meshes in two
     * or three dimensions. It supports mass matrices, and ignores a {@link Preconditioner}. If it does not converge or
     * cannot be applied, as to the constraints of a DAE of index 2 or 3, the run continues with another solver.
     */
    MULTIGRID
}
