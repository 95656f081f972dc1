package io.eigenstep.internal.linalg;

import java.util.Arrays;
import java.util.function.Consumer;

/** A matrix whose entries outside a fixed layout are zero. */
public final class SparseMatrix implements SquareMatrix {
    private final SparseLayout layout;
    private final double[] values;
    private final double[] listed;

    /** A zero matrix with room for the layout's entries. */
    public SparseMatrix(SparseLayout layout) {
        this.layout = layout;
        this.values = new double[layout.rowIndices.length];
        this.listed = new double[layout.positionCount()];
    }

    /** Becomes {@code factor} times the sum of the values that {@code writer} gives to the listed positions. */
    public void assignByPositions(Consumer<double[]> writer, double factor) {
        Arrays.fill(listed, 0);
        writer.accept(listed);
        Arrays.fill(values, 0);
        for (int k = 0; k < listed.length; k++) {
            values[layout.slots[k]] += factor * listed[k];
        }
    }

    @Override
    public void copyColumn(int j, double factor, double[] target) {
        Arrays.fill(target, 0, layout.order, 0);
        for (int slot = layout.columnStarts[j]; slot < layout.columnStarts[j + 1]; slot++) {
            target[layout.rowIndices[slot]] = factor * values[slot];
        }
    }

    @Override
    public void multiply(double[] v, double[] product, double[] magnitude) {
        Arrays.fill(product, 0);
        Arrays.fill(magnitude, 0);
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.columnStarts[j]; slot < layout.columnStarts[j + 1]; slot++) {
                double term = values[slot] * v[j];
                product[layout.rowIndices[slot]] += term;
                magnitude[layout.rowIndices[slot]] += Math.abs(term);
            }
        }
    }
}
