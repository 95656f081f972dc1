package io.eigenstep.models.internal.format.net;

/**
 * A sparse matrix with integer entries, in coordinate format. A stoichiometric matrix is an example. Its product with a
 * vector is one flat loop, which is faster than a loop for each row when most rows are short. Immutable.
 */
final class ScatterTable {
    private final int[] targets;
    private final int[] sources;
    private final int[] multiples;

    /** Creates the matrix that has {@code multiples[k]} in row {@code targets[k]} and column {@code sources[k]}. */
    private ScatterTable(int[] targets, int[] sources, int[] multiples) {
        this.targets = targets;
        this.sources = sources;
        this.multiples = multiples;
    }

    /** Adds the product of this matrix and the vector {@code input} to {@code output}. */
    void addProduct(double[] input, double[] output) {
        for (int k = 0; k < targets.length; k++) {
            output[targets[k]] += multiples[k] * input[sources[k]];
        }
    }

    /** Returns the product of this matrix and the vector {@code input}, as a new array of the given length. */
    double[] times(double[] input, int length) {
        double[] output = new double[length];
        addProduct(input, output);
        return output;
    }

    /** Collects the entries of a {@link ScatterTable}. Entries at the same position are summed. */
    static final class Builder {
        private final IntList targets = new IntList();
        private final IntList sources = new IntList();
        private final IntList multiples = new IntList();

        /** Adds the term multiple · input[source] to output[target]. */
        void add(int target, int source, int multiple) {
            targets.add(target);
            sources.add(source);
            multiples.add(multiple);
        }

        /** Adds input[source], times each stoichiometric coefficient, to the output for that coefficient's species. */
        void add(Stoichiometry changes, int source) {
            for (int k = 0; k < changes.size(); k++) {
                add(changes.species(k), source, changes.coefficient(k));
            }
        }

        ScatterTable build() {
            return new ScatterTable(targets.toArray(), sources.toArray(), multiples.toArray());
        }

        /** Returns the table with each target index i replaced by {@code renumbering[i]}. */
        ScatterTable build(int[] renumbering) {
            return new ScatterTable(
                    IntList.lookUp(renumbering, targets.toArray()), sources.toArray(), multiples.toArray());
        }
    }
}
