package io.eigenstep.internal.linsolve;

/**
 * What a run asks of the linear algebra and of the heap.
 *
 * @param unknowns the size of the state
 * @param stages the most stages of a step; each has a real block, but for two that share a complex one
 * @param pairAngle the argument of that block's γ, or 0 if all are real
 * @param equationOrder d where the blocks are reduced to the highest of d derivatives in the state, and otherwise 1
 * @param extraVectors the states that the method holds beyond what BDF does
 */
public record SystemShape(int unknowns, int stages, double pairAngle, int equationOrder, int extraVectors) {
    public boolean hasPair() {
        return pairAngle != 0;
    }

    public boolean isReduced() {
        return equationOrder > 1;
    }

    /** The order of a block. */
    public int blockOrder() {
        return unknowns / equationOrder;
    }
}
