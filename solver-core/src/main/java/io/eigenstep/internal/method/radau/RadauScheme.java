package io.eigenstep.internal.method.radau;

import io.eigenstep.internal.analysis.Lagrange;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.method.FixedStepper;
import io.eigenstep.internal.method.GridScheme;
import io.eigenstep.internal.method.Interpolant;
import io.eigenstep.internal.method.Trial;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.newton.StageMatrix;
import io.eigenstep.internal.newton.Stages;

/**
 * The steps of Radau IIA. The prediction P is the last step's cubic. Collocation is exact for it, so Y = yₙ + hA F(Y)
 * takes the form of every other method's stages, E = hA (F(P + E) − P′).
 */
final class RadauScheme implements GridScheme {
    private static final int LAST = Radau.STAGES - 1;
    static final int NEWTON_ROUNDS = 7;

    private final StageMatrix matrix;
    private final Trial trial;
    private final Stages stages;
    private final boolean onGrid;
    private final Collocation cubic;
    /** Yᵢ − yₙ. */
    private final double[][] rises;

    private final double[] weights = new double[Radau.STAGES];

    RadauScheme(StageMatrix matrix, Trial trial, boolean onGrid) {
        int size = trial.run().size();
        double[] nodes = {0, matrix.node(0), matrix.node(1), 1};
        this.matrix = matrix;
        this.trial = trial;
        this.stages = trial.stages();
        this.onGrid = onGrid;
        this.cubic = new Collocation(nodes, new double[size], new double[Radau.STAGES][size]);
        this.rises = new double[Radau.STAGES][size];
        trial.newton().expect(matrix);
    }

    @Override
    public void restart(double time, double[] y) {
        Vectors.copy(y, cubic.state);
        cubic.end = time;
        cubic.straighten(0, y);
    }

    void reduceToTangent(double[] slope, double stepSize) {
        cubic.stepSize = stepSize;
        cubic.straighten(stepSize, slope);
    }

    @Override
    public int startingValues() {
        return 0;
    }

    @Override
    public void seed(double time, double[] y) {
        restart(time, y);
    }

    @Override
    public boolean attempt(double end) {
        double stepSize = end - cubic.end;
        for (int i = 0; i <= LAST; i++) {
            cubic.extrapolate(matrix.node(i), stepSize, rises[i], stages.predictedIncrement(i), weights);
            Vectors.add(cubic.state, rises[i], stages.prediction(i));
        }
        NewtonSolver.Outcome outcome =
                trial.newton().solve(matrix, cubic.end, stepSize, onGrid ? FixedStepper.NEWTON_ROUNDS : NEWTON_ROUNDS);
        if (onGrid && outcome == NewtonSolver.Outcome.DIVERGED && trial.newton().insist(matrix)) {
            outcome = NewtonSolver.Outcome.CONVERGED;
        }
        if (!trial.converged(outcome)) {
            return false;
        }
        for (int i = 0; i <= LAST; i++) {
            Vectors.addScaled(1, stages.correction(i), rises[i]);
        }
        Vectors.add(cubic.state, rises[LAST], trial.state());
        return trial.isFinite(trial.state());
    }

    /** Writes the attempted step's cubic u, and h u′, at the share x of the step. */
    void evaluateAttempt(double x, double[] value, double[] increment) {
        for (int i = 0; i <= LAST; i++) {
            weights[i] = Lagrange.value(cubic.nodes, 0, cubic.nodes.length, i + 1, x);
        }
        Vectors.combine(weights, rises, rises.length, value);
        Vectors.addScaled(1, cubic.state, value);
        for (int i = 0; i <= LAST; i++) {
            weights[i] = Lagrange.slope(cubic.nodes, 0, cubic.nodes.length, i + 1, x, 1);
        }
        Vectors.combine(weights, rises, rises.length, increment);
    }

    /** Writes a multiple of h (u′ − P′) at the start of the attempted step, where P′ is f. */
    void slopeJump(double factor, double[] jump) {
        for (int i = 0; i <= LAST; i++) {
            double weight = factor * Lagrange.slope(cubic.nodes, 0, cubic.nodes.length, i + 1, 0, 1);
            if (i == 0) {
                Vectors.scale(weight, stages.correction(i), jump);
            } else {
                Vectors.addScaled(weight, stages.correction(i), jump);
            }
        }
    }

    @Override
    public boolean commit(double end) {
        if (!trial.settle(cubic.end, end, rises[LAST])) {
            return false;
        }
        for (int k = 0; k <= LAST; k++) {
            Vectors.scale(-1, rises[LAST], cubic.departures[k]);
            if (k > 0) {
                Vectors.addScaled(1, rises[k - 1], cubic.departures[k]);
            }
        }
        Vectors.copy(trial.state(), cubic.state);
        cubic.stepSize = end - cubic.end;
        cubic.end = end;
        return true;
    }

    @Override
    public double time() {
        return cubic.end;
    }

    @Override
    public double[] state() {
        return cubic.state;
    }

    @Override
    public void interpolate(double time, double[] y) {
        cubic.evaluate(time, y);
    }

    @Override
    public Interpolant keep() {
        return cubic.copy();
    }
}
