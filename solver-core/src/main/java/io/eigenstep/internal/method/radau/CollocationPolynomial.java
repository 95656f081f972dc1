package io.eigenstep.internal.method.radau;

import io.eigenstep.internal.formula.LagrangeBasis;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.Interpolant;
import java.util.Arrays;

/**
 * The cubic collocation polynomial of a Radau IIA step, through the start of the step and its three stages. It is the
 * dense output of the step and the predictor for the next step. It is stored as the state at the end of the step, which
 * is the last stage, and the differences from that state at the other three nodes.
 */
final class CollocationPolynomial implements Interpolant {
    /** The interpolation nodes, as fractions of the step: 0 and the three Radau nodes c₁, c₂ and 1. */
    final double[] nodes;

    /** The value of the polynomial at the end of the step. */
    final double[] state;
    /** The values of the polynomial at the start of the step and at the first two stages, each minus {@link #state}. */
    final double[][] differences;
    /** The elapsed time at the end of the step. */
    double end;

    /** The size of the step on which the polynomial is defined. That step ends at {@link #end}. */
    double stepSize = 1;

    CollocationPolynomial(double[] nodes, double[] state, double[][] differences) {
        this.nodes = nodes;
        this.state = state;
        this.differences = differences;
    }

    /**
     * Replaces the polynomial by the straight line through {@link #state} that changes by {@code factor} times
     * {@code direction} over the step.
     */
    void setToLine(double factor, double[] direction) {
        for (int k = 0; k < differences.length; k++) {
            Vectors.scale((nodes[k] - 1) * factor, direction, differences[k]);
        }
    }

    /**
     * Extrapolates the polynomial P to the fraction x of a following step of size h.
     *
     * @param difference receives P minus {@link #state}
     * @param increment receives hP′
     * @param weights workspace for three numbers
     */
    void extrapolate(double x, double h, double[] difference, double[] increment, double[] weights) {
        double ratio = h / stepSize;
        for (int k = 0; k < differences.length; k++) {
            weights[k] = LagrangeBasis.value(nodes, 0, nodes.length, k, 1 + x * ratio);
        }
        Vectors.combine(weights, differences, differences.length, difference);
        for (int k = 0; k < differences.length; k++) {
            weights[k] = LagrangeBasis.derivative(nodes, 0, nodes.length, k, 1 + x * ratio, ratio);
        }
        Vectors.combine(weights, differences, differences.length, increment);
    }

    @Override
    public void evaluate(double elapsed, double[] y) {
        Arrays.fill(y, 0);
        for (int k = 0; k < differences.length && elapsed != end; k++) {
            Vectors.addScaled(
                    LagrangeBasis.value(nodes, 0, nodes.length, k, 1 + (elapsed - end) / stepSize), differences[k], y);
        }
        Vectors.addScaled(1, state, y);
    }

    @Override
    public double vectors() {
        return nodes.length;
    }

    CollocationPolynomial copy() {
        CollocationPolynomial copy = new CollocationPolynomial(
                nodes,
                state.clone(),
                Arrays.stream(differences).map(double[]::clone).toArray(double[][]::new));
        copy.end = end;
        copy.stepSize = stepSize;
        return copy;
    }
}
