package io.eigenstep.internal.linsolve;

/**
 * The dimensions of a run that determine its linear systems M − γJ (the blocks) and its memory requirement.
 *
 * @param unknowns the length of the state vector
 * @param stages the maximum number of stages per step; each has a real block, except that two may share a complex block
 * @param pairAngle the argument of the complex block's γ in radians, or 0 if all blocks are real
 * @param equationOrder the order d of the differential equations if the linear system is reduced to the highest
 *     derivative in the state, and otherwise 1
 * @param extraVectors the number of state-sized vectors that the run stores beyond those of a plain BDF run
 */
public record SystemShape(int unknowns, int stages, double pairAngle, int equationOrder, int extraVectors) {
    /**
     * Returns whether the Runge-Kutta coefficient matrix has a complex pair of eigenvalues, so that one of the linear
     * systems M − γJ is complex.
     */
    public boolean hasPair() {
        return pairAngle != 0;
    }

    /**
     * Returns whether the differential equations are of higher order and the linear system is solved only for the
     * highest derivative in the state. The corrections of the lower derivatives follow from that solution.
     */
    public boolean isReduced() {
        return equationOrder > 1;
    }

    /** Returns the dimension of one linear system M − γJ. */
    public int blockOrder() {
        return unknowns / equationOrder;
    }
}
