package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.BasePoint;
import io.eigenstep.internal.jacobian.JacobianProvider;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.BlockSystem;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;

/**
 * Consistent states and slopes of M y′ = f, by the blocks that the steps use. M is never taken apart.
 *
 * <p>Let S = (M − γJ)⁻¹M. It is 0 on the null space of M, and 1/(1 − γλ) on a mode of the differential part with the
 * rate λ. At index 1 these span the whole space, so for a γ far below every 1/|λ|, a power of I − S projects onto that
 * null space. The projection of (M − γJ)⁻¹γf is Newton's update for the algebraic equations, and leaves My alone.
 */
public final class ConsistentInitializer {
    /** γ over the shortest time scale of a row. Coupling can make a mode faster, and rounding in M can swamp γJ. */
    private static final double[] SHARES_OF_TIME_SCALE = {1e-4, 1e-8, 1e-12, 1, 1e4};

    private static final int PROJECTIONS = 3;

    /** S counts as a projector if it leaves less than this share of a projected vector. */
    private static final double LEAK = 1e-7;

    /** Where M is singular only to rounding and the system is stiff, the two demands on γ leave little room. */
    private static final double[] SHARES_UNDER_ROUNDING = {1e-3, 1e-2, 3e-2};

    private static final double LEAK_UNDER_ROUNDING = 3e-5;

    /** Of the increments of a difference Jacobian. */
    private static final double[] WIDENINGS = {1, 1e6, 1e12, 1e18};

    /** In units of the tolerance: an update that ends the iteration, and one that may be put down to rounding. */
    private static final double NEGLIGIBLE = 1e-3;

    private static final double ROUNDING = 0.5;

    /** Newton's method comes down an exponential by one unit of its argument in a step. */
    private static final int MOST_STEPS = 400;

    private static final int MOST_HALVINGS = 60;
    private static final int MENDING_STEPS = 8;

    private final RunContext run;
    private final MassMatrix mass;
    private final NewtonSolver newton;
    private final JacobianProvider jacobian;
    private final BlockSystem blocks;

    private final double[] gammas;
    private final double[][] side = new double[1][];
    private final double[] state;
    private final double[] slope;
    private final double[] update;
    private final double[] point;
    private final double[] other;
    private final double[] work;

    /** The block system factors no fewer than {@code leastBlocks} at a time. */
    public ConsistentInitializer(
            RunContext run, NewtonSolver newton, JacobianProvider jacobian, BlockSystem blocks, int leastBlocks) {
        this.run = run;
        this.mass = Objects.requireNonNull(run.system().mass());
        this.newton = newton;
        this.jacobian = jacobian;
        this.blocks = blocks;
        this.gammas = new double[leastBlocks];
        this.state = new double[run.size()];
        this.slope = new double[run.size()];
        this.update = new double[run.size()];
        this.point = new double[run.size()];
        this.other = new double[run.size()];
        this.work = new double[run.size()];
    }

    /**
     * Moves y within the null space of M until the algebraic equations hold, by Newton's method with a line search.
     * For a higher index, see {@link #mendPositions}.
     *
     * @return false if there is no such state to be found; y is then unchanged
     */
    public boolean satisfy(double time, double[] y) {
        Vectors.copy(y, state);
        if (run.norm().hasHigherIndex()) {
            mendPositions(time, y);
            return true;
        }
        for (int step = 0; step < MOST_STEPS; step++) {
            if (!linearizeAndSeparate(time)) {
                return false;
            }
            findUpdate(slope, update);
            double size = run.norm().of(update);
            if (size <= NEGLIGIBLE || !searchLine(time, size)) {
                if (size <= ROUNDING && step > 0) {
                    Vectors.add(state, update, y);
                }
                return size <= ROUNDING;
            }
        }
        return false;
    }

    /**
     * A first step would mend the error of a constraint within its length, and so kick the velocities. Here the
     * differential components of index 1 take their part of that correction, and the others stay as they are.
     */
    private void mendPositions(double time, double[] y) {
        for (int step = 0; step < MENDING_STEPS; step++) {
            run.norm().weighBy(state);
            linearize(time, 0);
            if (!factor(SHARES_OF_TIME_SCALE[0] * shortestTimeScale())) {
                return;
            }
            Arrays.setAll(update, i -> mass.isZeroRow(i) ? gammas[0] * slope[i] : 0);
            solve(update);
            Arrays.setAll(update, i -> run.norm().index(i) == 1 && !mass.isZeroColumn(i) ? update[i] : 0);
            Vectors.addScaled(1, update, state);
            if (run.norm().of(update) <= NEGLIGIBLE) {
                Vectors.copy(state, y);
                return;
            }
        }
    }

    /** Takes the Jacobian at a consistent state, for {@link #slope} with steps up to the given length. */
    public void standAt(double time, double[] y, double stepSize) {
        Vectors.copy(y, state);
        linearize(time, stepSize);
    }

    /**
     * Writes y′ to O(γ) as (M − γJ)⁻¹(Mv + γ ∂f/∂t), where v = (M − γJ)⁻¹f. That is v itself, less what v makes of an
     * error in the algebraic equations, which it divides by γ. Where this fails, the slope is 0.
     */
    public void slope(double time, double gamma, double[] result) {
        Arrays.fill(result, 0);
        if (!factor(gamma)) {
            return;
        }
        Vectors.copy(slope, update);
        solve(update);
        mass.matrix().multiply(update, other);
        Vectors.copy(state, point);
        run.evaluate(time + gamma, point, work);
        Vectors.addScaled(-1, slope, work);
        Vectors.addScaled(1, work, other);
        solve(other);
        if (Vectors.firstNonFinite(other) < 0) {
            Vectors.copy(other, result);
        }
    }

    private void linearize(double time, double stepSize) {
        newton.iterationMatrix().discard();
        run.evaluateFinite(time, state, slope);
        BasePoint base = newton.stages().base();
        base.place(time, stepSize, state, slope);
        jacobian.renew();
    }

    /** Far from the solution, a difference on the scale of the guess can be lost in the rounding of the residual. */
    private boolean linearizeAndSeparate(double time) {
        for (double widening : WIDENINGS) {
            run.norm().weighBy(state);
            run.norm().loosen(widening);
            linearize(time, 0);
            run.norm().weighBy(state);
            if (separate(SHARES_OF_TIME_SCALE, LEAK) || separate(SHARES_UNDER_ROUNDING, LEAK_UNDER_ROUNDING)) {
                return true;
            }
        }
        return false;
    }

    /** Factors for a γ at which S is a projector. There is none at a higher index, where S grows like 1/γ. */
    private boolean separate(double[] shares, double leak) {
        double timeScale = shortestTimeScale();
        for (double share : shares) {
            if (factor(share * timeScale) && isProjector(leak)) {
                return true;
            }
        }
        return false;
    }

    private double shortestTimeScale() {
        Arrays.fill(point, 1);
        mass.matrix().multiply(point, work, update);
        Objects.requireNonNull(jacobian.matrix()).multiply(point, work, other);
        double shortest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < update.length; i++) {
            shortest = update[i] > 0 ? Math.min(shortest, update[i] / other[i]) : shortest;
        }
        return Double.isFinite(shortest) ? shortest : 1;
    }

    private boolean isProjector(double leak) {
        Random random = new Random(1);
        Arrays.setAll(other, i -> 1 + random.nextDouble());
        project(other);
        mass.matrix().multiply(other, work);
        solve(work);
        return Vectors.largest(work) <= leak * Math.max(1, Vectors.largest(other));
    }

    private boolean searchLine(double time, double size) {
        double share = 1;
        for (int halving = 0; halving < MOST_HALVINGS; halving++, share /= 2) {
            Vectors.copy(state, point);
            Vectors.addScaled(share, update, point);
            run.evaluate(time, point, other);
            findUpdate(other, other);
            if (run.norm().of(other) < (1 - share / 4) * size) {
                Vectors.copy(point, state);
                return true;
            }
            if (size <= ROUNDING) {
                break;
            }
        }
        return false;
    }

    private void findUpdate(double[] f, double[] result) {
        Vectors.scale(gammas[0], f, result);
        solve(result);
        project(result);
        for (int i = 0; i < result.length; i++) {
            result[i] = mass.isDifferential(i) ? 0 * result[i] : result[i];
        }
    }

    private void project(double[] v) {
        for (int k = 0; k < PROJECTIONS; k++) {
            mass.matrix().multiply(v, work);
            solve(work);
            Vectors.addScaled(-1, work, v);
        }
    }

    private boolean factor(double gamma) {
        Arrays.fill(gammas, gamma);
        run.counters().factorizationRounds++;
        run.counters().factorizations += gammas.length;
        return blocks.factor(gammas);
    }

    private void solve(double[] v) {
        side[0] = v;
        blocks.solve(side, gammas, 0);
    }
}
