package io.eigenstep.models.internal.compiler;

/**
 * One assignment in generated code. It evaluates an expression tree, and stores the value either in the output array or
 * as an intermediate value for other statements. The nodes of the tree are identified by their positions on the
 * {@code Tape}, the list of all operations in evaluation order.
 *
 * @param root the position of the root of the tree
 * @param output the index in the output array, or {@link #STORED} for an intermediate value
 * @param level the dependency depth: one more than the highest level among the statements that this one reads, or 1 if
 *     it reads none
 * @param shape an encoding of the operations and the kinds of leaves in prefix order; statements of equal shape can
 *     share a loop
 * @param leaves the positions of the leaves, from left to right
 */
@SuppressWarnings("ArrayRecordComponent") // Statements are never compared, so array identity does not matter.
record Statement(int root, int output, int level, String shape, int[] leaves) {
    /** The value of {@code output} for a statement that computes an intermediate value. */
    static final int STORED = -1;

    boolean isStored() {
        return output == STORED;
    }
}
