package io.eigenstep.models.internal.compiler;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Assigns indices in the three arrays that the generated methods ({@link Kernel}) read. These hold the constants, the
 * intermediate values passed between methods, and the indices for indirect addressing in loops.
 */
final class KernelLayout {
    private static final int UNASSIGNED = -1;

    private final Tape tape;
    private final List<Expression> constants = new ArrayList<>();
    private final IntStream.Builder table = IntStream.builder();
    private int tableLength;

    /**
     * For each subexpression, by position on the {@link Tape}, the array index from which generated code loads its
     * value. The index is into the array of constants for a constant, and otherwise into the workspace that passes
     * values between generated methods. The entry is −1 if no index is assigned. The extra copies of constants that
     * {@link #appendConstant} makes for loops are not recorded here.
     */
    private final int[] indices;

    private int storedCount;

    KernelLayout(StatementSplitter splitter, List<KernelChunk> chunks) {
        this.tape = splitter.tape();
        this.indices = new int[tape.length()];
        Arrays.fill(indices, UNASSIGNED);
        int[] writer = new int[tape.length()];
        BitSet readByOtherKernel = new BitSet();
        for (int p = 0; p < chunks.size(); p++) {
            for (Statement statement : chunks.get(p).statements()) {
                for (int leaf : statement.leaves()) {
                    if (splitter.source(leaf) == StatementSplitter.Source.STORED && writer[leaf] != p) {
                        readByOtherKernel.set(leaf);
                    }
                }
                if (statement.isStored()) {
                    writer[statement.root()] = p;
                }
            }
        }
        chunks.stream()
                .flatMap(chunk -> chunk.statements().stream())
                .filter(statement -> statement.isStored() && readByOtherKernel.get(statement.root()))
                .forEach(statement -> indices[statement.root()] = storedCount++);
    }

    /**
     * Returns true if the intermediate value at the given {@link Tape} position is read only by the generated method
     * that computes it. Such a value can be kept in a local variable instead of the shared workspace.
     */
    boolean isLocal(int stepIndex) {
        return indices[stepIndex] == UNASSIGNED;
    }

    /**
     * Returns the workspace index of the subexpression at the given {@link Tape} position. The workspace passes
     * intermediate values from one generated method to later ones.
     */
    int stored(int stepIndex) {
        return indices[stepIndex];
    }

    /**
     * Returns the index in the array of constants of the constant subexpression at the given {@link Tape} position. The
     * index is assigned on first use.
     */
    int constant(int stepIndex) {
        if (indices[stepIndex] == UNASSIGNED) {
            indices[stepIndex] = appendConstant(stepIndex);
        }
        return indices[stepIndex];
    }

    /**
     * Appends the constant subexpression at the given {@link Tape} position to the array of constants, and returns its
     * new index. The constant is appended even if it is already there, so that the constants read by a loop are
     * contiguous.
     */
    int appendConstant(int stepIndex) {
        constants.add(tape.formula(stepIndex));
        return constants.size() - 1;
    }

    /**
     * Appends entries to the table of array indices that generated loops use for indirect addressing. Returns the
     * position of the first new entry.
     */
    int appendToTable(int[] entries) {
        Arrays.stream(entries).forEach(table);
        tableLength += entries.length;
        return tableLength - entries.length;
    }

    List<Expression> constants() {
        return constants;
    }

    /**
     * Returns the table of array indices that generated loops use for indirect addressing. Call this method only once,
     * after all code has been generated.
     */
    int[] table() {
        return table.build().toArray();
    }

    int storedCount() {
        return storedCount;
    }
}
