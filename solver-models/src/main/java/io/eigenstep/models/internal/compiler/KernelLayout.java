package io.eigenstep.models.internal.compiler;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Assigns indices in the arrays that {@link Kernel kernels} read: the constants, the intermediate values passed between
 * kernels, and the index table for loops.
 */
final class KernelLayout {
    private static final int UNASSIGNED = -1;

    private final Tape tape;
    private final List<Expression> constants = new ArrayList<>();
    private final IntStream.Builder table = IntStream.builder();
    private int tableLength;

    /**
     * For each tape step, its index in the array of constants or in the array of stored intermediate values, or −1 if
     * it has none.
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
     * Returns true if an intermediate value is read only by the kernel that computes it, so that it can be kept in a
     * local variable instead of the shared workspace.
     */
    boolean isLocal(int stepIndex) {
        return indices[stepIndex] == UNASSIGNED;
    }

    /** Returns the index of a tape step's value in the workspace that passes intermediate values between kernels. */
    int stored(int stepIndex) {
        return indices[stepIndex];
    }

    /** Returns the index of a constant tape step in the array of constants, assigning one on first use. */
    int constant(int stepIndex) {
        if (indices[stepIndex] == UNASSIGNED) {
            indices[stepIndex] = appendConstant(stepIndex);
        }
        return indices[stepIndex];
    }

    /**
     * Appends a constant tape step to the array of constants, even if it is already there, and returns the new index.
     * The duplicates make the constants of a loop contiguous.
     */
    int appendConstant(int stepIndex) {
        constants.add(tape.formula(stepIndex));
        return constants.size() - 1;
    }

    /** Appends entries to the index table, and returns the position of the first of them. */
    int appendToTable(int[] entries) {
        Arrays.stream(entries).forEach(table);
        tableLength += entries.length;
        return tableLength - entries.length;
    }

    List<Expression> constants() {
        return constants;
    }

    /** Returns the finished index table. Call this method only once, after all kernels have been generated. */
    int[] table() {
        return table.build().toArray();
    }

    int storedCount() {
        return storedCount;
    }
}
