package io.eigenstep.internal.step;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;

/**
 * Forms the state at the end of a step as a prediction plus a correction. The same pass over the vectors measures the
 * correction for the error test, and looks for non-finite components.
 */
final class CorrectedState {
    private final double[] state;
    private final double[] weights;
    private final RowSweep sweep;

    /** For each tile, its sum of the squared weighted corrections, or NaN if its part of the state is not finite. */
    private final double[] tileSquares;

    // The arguments of the current call, passed to the sweep in fields so that a call allocates nothing.
    private double[] prediction = {};
    private double[] correction = {};

    /** Creates an instance that writes to the given array. */
    CorrectedState(RunContext run, double[] state) {
        this.state = state;
        this.weights = run.norm().weights();
        this.sweep = run.sweep(this::formTile);
        this.tileSquares = new double[sweep.tileCount()];
    }

    /** Forms the state, and returns the weighted norm of the correction, or NaN if the state is not finite. */
    double form(double[] predicted, double[] change) {
        prediction = predicted;
        correction = change;
        sweep.run();
        return Math.sqrt(Vectors.sum(tileSquares) / state.length);
    }

    private void formTile(int tile, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            double value = prediction[i] + correction[i];
            double weighted = weights[i] * correction[i];
            state[i] = value;
            // Zero times an infinite value is NaN.
            sum += weighted * weighted + 0 * value;
        }
        tileSquares[tile] = sum;
    }
}
