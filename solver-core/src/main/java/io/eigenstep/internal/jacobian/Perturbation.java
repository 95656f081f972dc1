package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import java.util.SplittableRandom;

/**
 * The small perturbation v of the state along which the {@link DirectionalCheck} compares the Jacobian with f, together
 * with the product J·v. Both are kept from step to step. A component of v that no longer fits the state is replaced,
 * which in a sparse Jacobian costs only one column of the product.
 */
final class Perturbation {
    /**
     * The nominal perturbation of a component, as a fraction of its error tolerance: small enough for f to be nearly
     * linear. With a mass matrix, the full tolerance is used instead.
     */
    private static final double TOLERANCE_FRACTION = 1e-3;

    /**
     * The lower bound on the nominal perturbation of a component, as a fraction of the component's magnitude. It keeps
     * the perturbation above roundoff error.
     */
    private static final double MIN_RELATIVE_PERTURBATION = 1e-11;

    /**
     * A component of the perturbation is replaced once it is larger or smaller than its nominal size by more than this
     * factor. Also, a component declared non-negative may be perturbed downwards only if it exceeds this multiple of
     * its new perturbation.
     */
    private static final double MAX_SCALE_MISMATCH = 10;

    /**
     * Replacing a component of v by a smaller one leaves the roundoff error of the larger terms in J·v. The whole
     * product is computed again before that error can have grown by this factor, relative to the remaining terms.
     */
    private static final double MAX_CANCELLATION = 1e8;

    /** The state plus the perturbation. */
    final double[] point;

    /** The perturbation v. */
    final double[] direction;

    /** The change of f that the Jacobian predicts for the perturbation v, which is J·v. */
    final double[] prediction;

    /** The vector |J||v| for the perturbation v, the scale against which errors in J·v are measured. */
    final double[] magnitude;

    /** The vector |M||v| for the perturbation v, or v itself without a mass matrix. */
    final double[] massTimesDirection;

    /** The vector |J||y| at the last {@link #choose} if there is a mass matrix, and otherwise empty. */
    final double[] termsOfRhs;

    /** Whether all entries of J·v are finite. */
    boolean isFinite;

    private final RunContext run;
    private final BasePoint base;

    /**
     * Fixed random multipliers, of either sign and of magnitude 0.5 to 1. The perturbation of each component is its
     * multiplier times its nominal size, except that the sign may be changed near zero.
     */
    private final double[] multipliers;

    private final boolean[] nonNegative;

    /** The nominal perturbation of a component as a fraction of its error tolerance. */
    private final double toleranceFraction;

    private final RowSweep choice;
    private final RowSweep inspection;

    /** The components whose perturbation no longer fits the state. Each tile lists them from its own first index on. */
    private final int[] misfits;

    /** For each tile, the number of its entries in {@link #misfits}. */
    private final int[] misfitCounts;

    /** For each tile, whether the perturbation of some component is far from its nominal size. */
    private final boolean[] hasWrongScale;

    /** An upper bound on the factor by which any component of v has shrunk since J·v was last computed in full. */
    private double shrinkage;

    Perturbation(RunContext run, BasePoint base) {
        int size = run.size();
        boolean hasMass = run.system().mass() != null;
        this.run = run;
        this.base = base;
        this.point = new double[size];
        this.direction = new double[size];
        this.prediction = new double[size];
        this.magnitude = new double[size];
        this.massTimesDirection = hasMass ? new double[size] : direction;
        this.termsOfRhs = new double[hasMass ? size : 0];
        this.toleranceFraction = hasMass ? 1 : TOLERANCE_FRACTION;
        this.multipliers = randomMultipliers(size);
        this.nonNegative = new boolean[size];
        for (int j : run.system().nonNegative()) {
            nonNegative[j] = true;
        }
        this.choice = run.sweep(this::chooseTile);
        this.inspection = run.sweep(this::inspectTile);
        this.misfits = new int[size];
        this.misfitCounts = new int[inspection.tileCount()];
        this.hasWrongScale = new boolean[inspection.tileCount()];
    }

    /**
     * Returns random multipliers from a fixed seed. A regular perturbation, such as a constant one, could lie in the
     * null space of a discretized differential operator.
     */
    private static double[] randomMultipliers(int size) {
        SplittableRandom random = new SplittableRandom(1);
        double[] multipliers = new double[size];
        for (int j = 0; j < size; j++) {
            double uniform = random.nextDouble() - 0.5;
            multipliers[j] = uniform + Math.copySign(0.5, uniform);
        }
        return multipliers;
    }

    /** Chooses a new perturbation v for the current state, and computes J·v. */
    void choose(SquareMatrix jacobian) {
        choice.run();
        MassMatrix mass = run.system().mass();
        if (mass != null) {
            mass.matrix().multiply(direction, prediction, massTimesDirection);
            jacobian.multiply(base.state, prediction, termsOfRhs);
        }
        jacobian.multiply(direction, prediction, magnitude);
        isFinite = Vectors.firstNonFinite(prediction) < 0;
        shrinkage = 1;
    }

    private void chooseTile(int tile, int from, int to) {
        for (int j = from; j < to; j++) {
            chooseComponent(j);
        }
    }

    /** Perturbs component j. Near zero, it moves away from zero, and upwards if it is declared non-negative. */
    private void chooseComponent(int j) {
        double value = base.state[j];
        double byTolerance = toleranceFraction * run.norm().tolerance(j);
        double byMagnitude = MIN_RELATIVE_PERTURBATION * Math.abs(value);
        double perturbation = multipliers[j] * (byMagnitude > byTolerance ? byMagnitude : byTolerance);
        double length = Math.abs(perturbation);
        boolean isClear = nonNegative[j] ? value > MAX_SCALE_MISMATCH * length : Math.abs(value) > length;
        double away = value < 0 && !nonNegative[j] ? -length : length;
        point[j] = value + (isClear ? perturbation : away);
        direction[j] = point[j] - value;
    }

    /**
     * Adds the existing perturbation to the current state, and notes the components that {@link #repair} must replace.
     *
     * @return true if the perturbation of some component is far from its nominal size, so that J·v is misleading
     */
    boolean followState() {
        inspection.run();
        return Vectors.any(hasWrongScale);
    }

    private void inspectTile(int tile, int from, int to) {
        double[] state = base.state;
        double[] weights = run.norm().unscaledWeights();
        int count = 0;
        boolean anyWrongScale = false;
        for (int j = from; j < to; j++) {
            double value = state[j];
            double moved = value + direction[j];
            point[j] = moved;
            // Sizes are in units of the component's tolerance.
            double length = Math.abs(direction[j]) * weights[j];
            double byMagnitude = MIN_RELATIVE_PERTURBATION * Math.abs(value) * weights[j];
            double nominal = byMagnitude > toleranceFraction ? byMagnitude : toleranceFraction;
            boolean isWrongScale = length > MAX_SCALE_MISMATCH * nominal || MAX_SCALE_MISMATCH * length < nominal;
            // The function f may have a kink at zero. A component declared non-negative may still cross upwards,
            // because tiny values of such components often change sign.
            boolean crossesZero = nonNegative[j] ? moved <= 0 && direction[j] < 0 : (moved < 0) != (value < 0);
            if (isWrongScale || crossesZero) {
                misfits[from + count++] = j;
                anyWrongScale |= isWrongScale;
            }
        }
        misfitCounts[tile] = count;
        hasWrongScale[tile] = anyWrongScale;
    }

    /**
     * Replaces the components of the perturbation that the last {@link #followState} found to have the wrong size or to
     * take the state across zero, and updates J·v.
     */
    void repair(SquareMatrix jacobian) {
        int count = 0;
        for (int inTile : misfitCounts) {
            count += inTile;
        }
        if (count == 0) {
            return;
        }
        boolean isLocal = run.system().mass() == null && 2 * count < point.length;
        if (!(isLocal && jacobian instanceof SparseMatrix sparse && replaceMisfits(sparse))) {
            choose(jacobian);
        }
    }

    /** Replaces the listed components one by one, and returns false if the updated J·v is no longer accurate. */
    private boolean replaceMisfits(SparseMatrix jacobian) {
        double largestRatio = 1;
        for (int tile = 0; tile < misfitCounts.length; tile++) {
            for (int k = 0; k < misfitCounts[tile]; k++) {
                int j = misfits[tile * Vectors.TILE + k];
                double old = direction[j];
                chooseComponent(j);
                updateProducts(jacobian, j, old);
                largestRatio = Math.max(largestRatio, Math.abs(old / direction[j]));
            }
        }
        shrinkage *= largestRatio;
        return shrinkage <= MAX_CANCELLATION;
    }

    /** Updates J·v and |J||v| after component j of the perturbation v has changed from the value {@code old}. */
    private void updateProducts(SparseMatrix jacobian, int j, double old) {
        SparseLayout layout = jacobian.layout;
        double change = direction[j] - old;
        double growth = Math.abs(direction[j]) - Math.abs(old);
        for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
            int row = layout.rows[slot];
            prediction[row] += change * jacobian.values[slot];
            magnitude[row] += growth * Math.abs(jacobian.values[slot]);
            isFinite &= Double.isFinite(prediction[row]);
        }
    }
}
