package io.eigenstep.internal.method.radau;

import io.eigenstep.internal.formula.LagrangeBasis;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.Interpolant;
import java.util.Arrays;

/**
 * The cubic through the start of a step and its three stages. It is held as the state at the end, which is the last
 * stage, and the departures from that at the other three points.
 */
final class CollocationPolynomial implements Interpolant {
    /** 0, c₁, c₂ and 1. */
    final double[] nodes;

    final double[] state;
    final double[][] departures;
    double end;
    double stepSize = 1;

    CollocationPolynomial(double[] nodes, double[] state, double[][] departures) {
        this.nodes = nodes;
        this.state = state;
        this.departures = departures;
    }

    /** Becomes the line through the state, which rises by so many times a vector over the step. */
    void straighten(double factor, double[] rise) {
        for (int k = 0; k < departures.length; k++) {
            Vectors.scale((nodes[k] - 1) * factor, rise, departures[k]);
        }
    }

    /** Writes the value less the state, and h times the slope, at the share x of a next step of the length h. */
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
