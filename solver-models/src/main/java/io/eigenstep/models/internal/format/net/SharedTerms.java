package io.eigenstep.models.internal.format.net;

import io.eigenstep.RightHandSide;
import io.eigenstep.SparsityPattern;
import io.eigenstep.models.internal.compiler.CompiledFormulas;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Evaluates the entries of a network's right-hand side or sparse Jacobian, each as an integer linear combination of
 * terms that several entries share. Thread-safe.
 *
 * <p>A term is either a general compiled formula or a flux. A flux is the signed sum of the mass-action products that
 * contribute to the same entries with the same coefficients up to sign, such as a reaction and its reverse. A product
 * is a constant times at most two species amounts, and is evaluated from index tables.
 */
@SuppressWarnings("ThreadLocalUsage") // The per-thread array does not refer to this instance, so cannot keep it alive.
final class SharedTerms {
    private final int size;
    private final Tape constants;
    private final int[] firstFactors;
    private final int[] secondFactors;
    private final int[] fluxes;
    private final int[] signs;
    private final CompiledFormulas formulas;
    private final int amountStart;

    // Compressed sparse storage of the weighted sums that give the entries of f or J. Entry i is the sum of
    // multiples[k] * workspace[addends[k]] for k from entryStarts[i] to entryStarts[i + 1] - 1.
    private final int[] entryStarts;
    private final int[] addends;
    private final double[] multiples;

    /**
     * Per-thread workspace with four consecutive parts:
     * <ol>
     * <li>the values of the terms that are compiled formulas;
     * <li>the species amounts;
     * <li>the number 1, which replaces a missing factor in a mass-action product of fewer than two amounts;
     * <li>the fluxes, which are signed sums of mass-action products, such as a reaction's rate minus its reverse rate.
     * </ol>
     */
    private final ThreadLocal<double[]> workspace;

    private SharedTerms(Builder builder) {
        // Each mass-action product (a constant times species amounts) is added to one of several running sums. Sort the
        // products so that the first of every sum comes first, then the second of every sum, and so on. Consecutive
        // additions then mostly go to different sums, and the processor can pipeline them.
        List<Product> products = builder.products.stream()
                .sorted(Comparator.comparingInt(Product::rank).thenComparingInt(Product::flux))
                .toList();
        this.size = builder.size;
        this.amountStart = builder.formulas.size();
        this.constants = Tape.of(products.stream().map(Product::constant).toList());
        this.firstFactors = products.stream()
                .mapToInt(product -> amountStart + product.first)
                .toArray();
        this.secondFactors = products.stream()
                .mapToInt(product -> amountStart + product.second)
                .toArray();
        this.formulas = new CompiledFormulas(Tape.of(builder.formulas));

        int fluxStart = amountStart + size + 1;
        this.fluxes =
                products.stream().mapToInt(product -> fluxStart + product.flux).toArray();
        this.signs = products.stream().mapToInt(Product::sign).toArray();
        List<Use> uses = new ArrayList<>();
        this.entryStarts = new int[builder.entries.size() + 1];
        int entry = 0;
        for (List<Use> ofEntry : builder.entries.values()) {
            uses.addAll(ofEntry);
            entryStarts[++entry] = uses.size();
        }
        this.addends = uses.stream()
                .mapToInt(use -> (use.isFormula() ? 0 : fluxStart) + use.term())
                .toArray();
        this.multiples = uses.stream().mapToDouble(Use::multiple).toArray();
        int length = fluxStart + builder.fluxes.size();
        this.workspace = ThreadLocal.withInitial(() -> new double[length]);
    }

    /**
     * Binds the parameter values, and returns a function that evaluates the entries of the right-hand side or sparse
     * Jacobian. Jacobian entries are written in column-major order.
     */
    RightHandSide with(double[] parameters) {
        double[] factors = constants.evaluate(0, new double[0], parameters);
        Arrays.setAll(factors, k -> signs[k] * factors[k]);
        RightHandSide bound = formulas.with(parameters);
        return (t, y, entries) -> evaluate(factors, bound, t, y, entries);
    }

    private void evaluate(double[] factors, RightHandSide bound, double t, double[] y, double[] entries) {
        double[] work = workspace.get();
        System.arraycopy(y, 0, work, amountStart, size);
        work[amountStart + size] = 1;
        Arrays.fill(work, amountStart + size + 1, work.length, 0);
        for (int k = 0; k < factors.length; k++) {
            work[fluxes[k]] += factors[k] * work[firstFactors[k]] * work[secondFactors[k]];
        }
        bound.evaluate(t, y, work);
        for (int entry = 0; entry < entryStarts.length - 1; entry++) {
            entries[entry] = sum(work, entryStarts[entry], entryStarts[entry + 1]);
        }
    }

    /**
     * Returns one entry of the right-hand side or Jacobian, as a weighted sum of terms in the workspace. The loop uses
     * four accumulators, because with a single one each addition would have to wait for the previous one.
     */
    private double sum(double[] work, int from, int to) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int k = from;
        for (; k < to - 3; k += 4) {
            first += multiples[k] * work[addends[k]];
            second += multiples[k + 1] * work[addends[k + 1]];
            third += multiples[k + 2] * work[addends[k + 2]];
            fourth += multiples[k + 3] * work[addends[k + 3]];
        }
        for (; k < to; k++) {
            first += multiples[k] * work[addends[k]];
        }
        return (first + second) + (third + fourth);
    }

    /**
     * A mass-action product, sign · constant · y[first] · y[second]. If {@code first} or {@code second} equals the
     * number of species, that factor is 1.
     *
     * @param flux the index of the sum to which this product is added; products share a sum if they contribute to the
     *     same entries of f or J with the same coefficients up to sign
     * @param rank the number of earlier products in that sum
     */
    private record Product(Expression constant, int first, int second, int flux, int rank, int sign) {}

    /**
     * The entries of f or J that a mass-action product contributes to, with their stoichiometric coefficients. Products
     * with equal effects, such as the rates of a reaction and its reverse, are summed once into a shared term (a flux).
     *
     * @param column the column of J, or 0 for f
     * @param changes interleaved pairs of row and coefficient, by increasing row, with the signs normalized so that the
     *     first coefficient is positive
     */
    private record Effect(int column, List<Integer> changes) {}

    /**
     * One contribution to an entry of f or J: an integer multiple of a shared term.
     *
     * @param isFormula true if the term is a compiled formula, false if it is a flux (a signed sum of mass-action
     *     products)
     * @param term the index of the term among those of its kind
     */
    private record Use(boolean isFormula, int term, int multiple) {}

    /**
     * Collects the reaction rates, or their partial derivatives, that a {@link SharedTerms} sums into f or J. Each one
     * contributes to a single column (column 0 for f), with the rows and coefficients given by the reaction's
     * stoichiometry.
     */
    static final class Builder {
        private final int size;
        private final List<Product> products = new ArrayList<>();
        private final List<Expression> formulas = new ArrayList<>();

        private final Map<Effect, Integer> fluxes = new HashMap<>();

        private final List<Integer> productCounts = new ArrayList<>();

        /**
         * The terms that are summed into each entry of f or J. The key is column · n + row for n species, so that
         * iteration is in column-major order. All entries of f are in column 0.
         */
        private final SortedMap<Long, List<Use>> entries = new TreeMap<>();

        Builder(int size) {
            this.size = size;
        }

        void addProduct(Expression constant, List<Integer> factors, Map<Integer, Integer> rows, int column) {
            SortedMap<Integer, Integer> sorted = new TreeMap<>(rows);
            int sign = sorted.values().stream().findFirst().orElse(1) < 0 ? -1 : 1;
            sorted.replaceAll((row, multiple) -> sign * multiple);
            List<Integer> changes = new ArrayList<>();
            sorted.forEach((row, multiple) -> Collections.addAll(changes, row, multiple));
            int count = fluxes.size();
            int flux = fluxes.computeIfAbsent(new Effect(column, changes), unused -> count);
            if (flux == count) {
                use(false, flux, sorted, column);
                productCounts.add(0);
            }
            int first = factors.isEmpty() ? size : factors.get(0);
            int second = factors.size() < 2 ? size : factors.get(1);
            int rank = productCounts.set(flux, productCounts.get(flux) + 1);
            products.add(new Product(constant, first, second, flux, rank, sign));
        }

        void addFormula(Expression formula, Map<Integer, Integer> rows, int column) {
            use(true, formulas.size(), rows, column);
            formulas.add(formula);
        }

        /**
         * Includes the entry at (row, column) in the evaluated vector or matrix even if no reaction contributes to it,
         * in which case its value is zero.
         */
        void reserve(int row, int column) {
            usesOf(row, column);
        }

        SharedTerms build() {
            return new SharedTerms(this);
        }

        /** Returns the sparsity pattern of the entries, in the order in which their values are written. */
        SparsityPattern pattern() {
            return SparsityPattern.of(
                    size,
                    entries.keySet().stream()
                            .mapToInt(key -> (int) (key % size))
                            .toArray(),
                    entries.keySet().stream()
                            .mapToInt(key -> (int) (key / size))
                            .toArray());
        }

        private void use(boolean isFormula, int term, Map<Integer, Integer> rows, int column) {
            rows.forEach((row, multiple) -> usesOf(row, column).add(new Use(isFormula, term, multiple)));
        }

        private List<Use> usesOf(int row, int column) {
            return entries.computeIfAbsent((long) column * size + row, unused -> new ArrayList<>());
        }
    }
}
