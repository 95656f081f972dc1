package io.eigenstep.problems;

import io.eigenstep.Problem;
import java.util.List;

/**
 * The test problem {@code pollu}: an air pollution model with 25 mass-action reactions among 20 species. Species are
 * numbered from 1, as in the Test Set for IVP Solvers.
 */
final class Pollution {
    /** The species number that marks the absence of a second reactant. */
    private static final int NONE = 0;

    private static final List<Reaction> REACTIONS = List.of(
            new Reaction(0.35, 1, NONE, 2, 3),
            new Reaction(26.6, 2, 4, 1),
            new Reaction(12300, 2, 5, 1, 6),
            new Reaction(8.6e-4, 7, NONE, 5, 5, 8),
            new Reaction(8.2e-4, 7, NONE, 8),
            new Reaction(15000, 6, 7, 5, 8),
            new Reaction(1.3e-4, 9, NONE, 5, 8, 10),
            new Reaction(24000, 6, 9, 11),
            new Reaction(16500, 2, 11, 1, 10, 12),
            new Reaction(9000, 1, 11, 13),
            new Reaction(0.022, 13, NONE, 1, 11),
            new Reaction(12000, 2, 10, 1, 14),
            new Reaction(1.88, 14, NONE, 5, 7),
            new Reaction(16300, 1, 6, 15),
            new Reaction(4.8e6, 3, NONE, 4),
            new Reaction(3.5e-4, 4, NONE, 16),
            new Reaction(0.0175, 4, NONE, 3),
            new Reaction(1e8, 16, NONE, 6, 6),
            new Reaction(4.44e11, 16, NONE, 3),
            new Reaction(1240, 6, 17, 5, 18),
            new Reaction(2.1, 19, NONE, 2),
            new Reaction(5.78, 19, NONE, 1, 3),
            new Reaction(0.0474, 1, 4, 19),
            new Reaction(1780, 1, 19, 20),
            new Reaction(3.12, 20, NONE, 1, 19));

    private Pollution() {}

    static Problem problem() {
        Reaction[] reactions = REACTIONS.toArray(Reaction[]::new);
        double[] start = {0, 0.2, 0, 0.04, 0, 0, 0.1, 0.3, 0.01, 0, 0, 0, 0, 0, 0, 0, 0.007, 0, 0, 0};
        return Problem.of(
                        (t, y, f) -> {
                            for (Reaction reaction : reactions) {
                                reaction.addRate(y, f);
                            }
                        },
                        start)
                .withJacobian((t, y, jacobian) -> {
                    for (Reaction reaction : reactions) {
                        reaction.addDerivatives(y, jacobian);
                    }
                });
    }

    /**
     * A mass-action reaction with a rate constant, one or two reactants, and its products. Species are numbered from 1.
     */
    private static final class Reaction {
        private final double constant;
        private final int first;
        private final int second;
        private final int[] products;

        Reaction(double constant, int first, int second, int... products) {
            this.constant = constant;
            this.first = first;
            this.second = second;
            this.products = products;
        }

        void addRate(double[] y, double[] f) {
            double rate = constant * y[first - 1] * (second == NONE ? 1 : y[second - 1]);
            f[first - 1] -= rate;
            if (second != NONE) {
                f[second - 1] -= rate;
            }
            for (int product : products) {
                f[product - 1] += rate;
            }
        }

        void addDerivatives(double[] y, double[][] jacobian) {
            if (second == NONE) {
                addToColumn(jacobian, first - 1, constant);
            } else {
                addToColumn(jacobian, first - 1, constant * y[second - 1]);
                addToColumn(jacobian, second - 1, constant * y[first - 1]);
            }
        }

        private void addToColumn(double[][] jacobian, int column, double derivative) {
            jacobian[first - 1][column] -= derivative;
            if (second != NONE) {
                jacobian[second - 1][column] -= derivative;
            }
            for (int product : products) {
                jacobian[product - 1][column] += derivative;
            }
        }
    }
}
