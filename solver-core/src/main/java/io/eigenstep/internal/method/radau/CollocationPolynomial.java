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
    /** The interpolation nodes 0, c₁, c₂ and 1, as fractions of the step. */
    final double[] nodes;

    /** The value of the polynomial at the end of the step. */
    final double[] state;
    /** The values of the polynomial at the nodes 0, c₁ and c₂, each minus {@link #state}. */
    final double[][] departures;
    /** The elapsed time at the end of the step. */
    double end;
    double stepSize = 1;

    CollocationPolynomial(double[] nodes, double[] state, double[][] departures) {
        this.nodes = nodes;
        this.state = state;
        this.departures = departures;
    }

    /**
     * Replaces the polynomial by the straight line through {@link #state} that changes by {@code factor} times
     * {@code direction} over the step.
     */
    void straighten(double factor, double[] rise) {
        for (int k = 0; k < departures.length; k++) {
            Vectors.scale((nodes[k] - 1) * factor, rise, departures[k]);
        }
    }

    /**
     * Extrapolates the polynomial P to the fraction x of a following step of size h.
     *
     * @param departure receives P minus {@link #state}
     * @param increment receives hP′
     * @param weights workspace for three numbers
     */
    void extrapolate(double x, double h, double[] departure, double[] increment, double[] weights) {
        double ratio = h / stepSize;
        for (int k = 0; k < departures.length; k++) {
            weights[k] = LagrangeBasis.value(nodes, 0, nodes.length, k, 1 + x * ratio);
        }
        Vectors.combine(weights, departures, departures.length, departure);
        for (int k = 0; k < departures.length; k++) {
            weights[k] = LagrangeBasis.slope(nodes, 0, nodes.length, k, 1 + x * ratio, ratio);
        }
        Vectors.combine(weights, departures, departures.length, increment);
    }

    @Override
    public void evaluate(double elapsed, double[] y) {
        Arrays.fill(y, 0);
        for (int k = 0; k < departures.length && elapsed != end; k++) {
            Vectors.addScaled(
                    LagrangeBasis.value(nodes, 0, nodes.length, k, 1 + (elapsed - end) / stepSize), departures[k], y);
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
                Arrays.stream(departures).map(double[]::clone).toArray(double[][]::new));
        copy.end = end;
        copy.stepSize = stepSize;
        return copy;
    }
}
