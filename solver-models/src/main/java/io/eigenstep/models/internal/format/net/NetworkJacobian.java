package io.eigenstep.models.internal.format.net;

import io.eigenstep.RightHandSide;
import io.eigenstep.SparseJacobian;
import io.eigenstep.SparsityPattern;
import io.eigenstep.models.internal.compiler.ParameterValues;
import io.eigenstep.models.internal.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The sparse Jacobian of a reaction network. Its entries are listed by columns and include the whole diagonal, which is
 * how the solver stores them. Thread-safe.
 *
 * <p>First-order reactions contribute constants, which are summed once for each set of parameter values. Second-order
 * reactions contribute terms that are linear in the state, and all other reactions contribute compiled formulas.
 */
final class NetworkJacobian {
    final SparsityPattern pattern;

    private final int entryCount;

    /** Maps the network's rate constants to the part of each Jacobian entry that does not depend on the state. */
    private final ScatterTable constantPart;

    /** Maps the network's rate constants to the coefficients of the terms that are linear in the state. */
    private final ScatterTable coefficients;

    /** For each term that is linear in the state, the index of the Jacobian entry to which it is added. */
    private final int[] entries;

    /** For each term that is linear in the state, the index of its factor in the workspace of {@link GeneralFluxes}. */
    private final int[] factors;

    private final FormulaTerms formulas;

    private NetworkJacobian(Builder builder) {
        int[] rows = builder.rows.toArray();
        int[] columns = builder.columns.toArray();
        int[] byRow = IntList.sortedByKey(IntList.range(rows.length), rows, builder.size);
        int[] entryOf = new int[rows.length];
        IntList entryRows = new IntList();
        IntList entryColumns = new IntList();
        int previous = -1;
        for (int k : IntList.sortedByKey(byRow, columns, builder.size)) {
            if (previous < 0 || rows[k] != rows[previous] || columns[k] != columns[previous]) {
                entryRows.add(rows[k]);
                entryColumns.add(columns[k]);
            }
            entryOf[k] = entryRows.size() - 1;
            previous = k;
        }
        this.pattern = SparsityPattern.of(builder.size, entryRows.toArray(), entryColumns.toArray());
        this.entryCount = entryRows.size();
        this.constantPart = builder.constantPart.build(entryOf);
        this.coefficients = builder.coefficients.build();
        this.entries = IntList.lookUp(entryOf, builder.positions.toArray());
        this.factors = builder.factors.toArray();
        this.formulas = new FormulaTerms(builder.formulas, builder.formulaPart.build(entryOf));
    }

    /**
     * Binds the parameter values, and returns the function that evaluates the entries of {@link #pattern}.
     *
     * @param rateConstants the values of the network's {@link RateConstants}
     * @param workspace maps a state to the filled workspace of {@link GeneralFluxes}
     */
    SparseJacobian with(ParameterValues parameters, double[] rateConstants, UnaryOperator<double[]> workspace) {
        double[] constant = constantPart.times(rateConstants, entryCount);
        double[] weights = coefficients.times(rateConstants, entries.length);
        RightHandSide massAction = (t, y, values) -> {
            System.arraycopy(constant, 0, values, 0, entryCount);
            double[] work = workspace.apply(y);
            for (int from = 0; from < entries.length; from += Kinetics.ROWS_PER_CALL) {
                addLinearTerms(weights, work, values, from, Math.min(from + Kinetics.ROWS_PER_CALL, entries.length));
            }
        };
        return formulas.addedTo(massAction, parameters)::evaluate;
    }

    private void addLinearTerms(double[] weights, double[] work, double[] values, int from, int to) {
        for (int k = from; k < to; k++) {
            values[entries[k]] += weights[k] * work[factors[k]];
        }
    }

    /**
     * Collects the partial derivatives of the reaction rates. Each contributes to one column of the Jacobian, with the
     * rows and multiples that the reaction's stoichiometry gives.
     */
    static final class Builder {
        private final int size;
        private final RateConstants rateConstants;

        // The row and column of every contribution, with repetitions. Until the distinct entries are numbered, the
        // other tables of this builder identify an entry of the Jacobian by an index into these two lists.
        private final IntList rows = new IntList();
        private final IntList columns = new IntList();

        private final ScatterTable.Builder constantPart = new ScatterTable.Builder();
        private final ScatterTable.Builder coefficients = new ScatterTable.Builder();
        private final IntList positions = new IntList();
        private final IntList factors = new IntList();
        private final ScatterTable.Builder formulaPart = new ScatterTable.Builder();
        private final List<Expression> formulas = new ArrayList<>();

        Builder(int size, RateConstants rateConstants) {
            this.size = size;
            this.rateConstants = rateConstants;
            for (int species = 0; species < size; species++) {
                addPosition(species, species);
            }
        }

        /** Adds the partial derivatives of a rate that is a constant times at most two species amounts. */
        void addReaction(Reaction reaction) {
            List<Integer> reactants = reaction.factors();
            Stoichiometry changes = reaction.changes();
            int constant = rateConstants.indexOf(reaction);
            if (reactants.size() == 2) {
                addProduct(changes, reactants.get(0), constant, reactants.get(1));
                addProduct(changes, reactants.get(1), constant, reactants.get(0));
            } else if (reactants.size() == 1) {
                int column = reactants.get(0);
                for (int k = 0; k < changes.size(); k++) {
                    constantPart.add(addPosition(changes.species(k), column), constant, changes.coefficient(k));
                }
            }
        }

        /**
         * Adds a partial derivative of a rate that is the product of a rate constant and one state-dependent factor.
         *
         * @param constant the index of the constant in {@link RateConstants}
         * @param factor the index of the factor in the workspace of {@link GeneralFluxes}; for the amount of a species,
         *     this is the index of the species
         */
        void addProduct(Stoichiometry changes, int column, int constant, int factor) {
            for (int k = 0; k < changes.size(); k++) {
                coefficients.add(factors.size(), constant, changes.coefficient(k));
                positions.add(addPosition(changes.species(k), column));
                factors.add(factor);
            }
        }

        /** Adds the partial derivative of a rate with respect to the species {@code column}, given as a formula. */
        void addFormula(Stoichiometry changes, int column, Expression derivative) {
            for (int k = 0; k < changes.size(); k++) {
                formulaPart.add(addPosition(changes.species(k), column), formulas.size(), changes.coefficient(k));
            }
            formulas.add(derivative);
        }

        NetworkJacobian build() {
            return new NetworkJacobian(this);
        }

        /** Records a contribution to the entry at (row, column), and returns the index of the record. */
        private int addPosition(int row, int column) {
            rows.add(row);
            columns.add(column);
            return rows.size() - 1;
        }
    }
}
