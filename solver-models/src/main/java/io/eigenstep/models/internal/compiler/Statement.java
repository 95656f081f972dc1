package io.eigenstep.models.internal.compiler;

/**
 * One assignment in generated code: an expression tree of tape steps, whose value is either an output or an
 * intermediate value stored for other statements.
 *
 * @param root the tape index of the root of the tree
 * @param output the index of the output, or {@link #STORED} for an intermediate value
 * @param level the dependency depth: one more than the highest level among the statements that this one reads
 * @param shape an encoding of the operations and the kinds of leaves in prefix order; statements of equal shape can
 *     share a loop
 * @param leaves the tape indices of the leaves, from left to right
 */
@SuppressWarnings("ArrayRecordComponent") // Statements are never compared, so array identity does not matter.
record Statement(int root, int output, int level, String shape, int[] leaves) {
    /** The value of {@code output} for a statement that computes an intermediate value. */
    static final int STORED = -1;

    boolean isStored() {
        return output == STORED;
    }
}
