package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.JacobianProvider;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.BlockSystem;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Searches for a null vector of the matrix A = M − γJ of a DAE, on behalf of the {@link SingularityDetector}.
 *
 * <p>The pivots of a factorization do not show singularity reliably, because of scaling and the error of finite
 * differences. Instead, a perturbation v of the state is corrected repeatedly by v ← v − Ã⁻¹Av. Here Ã is the
 * factorized matrix, and the product Av comes from differences of f. If A is regular, v vanishes quickly, as the error
 * of Newton's iteration does. Otherwise v tends to a null vector of A, which is then verified equation by equation.
 */
final class NullVectorSearch {
    private static final int NONE = StepFailureException.NO_COMPONENT;
    private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

    /** The smallest test perturbation of a component, as a fraction of its magnitude. */
    private static final double RELATIVE_PERTURBATION = 1e-4;

    /** The smallest test perturbation of a component, as a multiple of its error tolerance. */
    private static final double PERTURBATION_IN_TOLERANCES = 10;

    /**
     * A null vector is scaled so that its largest entry is at least this fraction of the largest entry of the state.
     * Roundoff error in f then cannot hide its effect, even if it involves only unknowns that are zero.
     */
    private static final double MIN_AMPLITUDE = 1e-5;

    /** The equations count as regular once the corrections have reduced a test perturbation to this fraction. */
    private static final double CONTRACTION = 1e-3;

    /**
     * A test perturbation persists if one correction, other than the first two, leaves more than this fraction of it.
     */
    private static final double PERSISTENCE = 0.5;

    /** The largest number of corrections of a test perturbation. */
    private static final int CORRECTIONS = 8;

    /**
     * The γ at which a null vector of M − γJ is sought, as a multiple of the shortest time scale of any row. It is
     * below 1 and not a round number, so that 1/γ is not an eigenvalue of a regular system.
     */
    private static final double GAMMA_FACTOR = 1 / Math.E;

    /** The amount added to the diagonal of a singular matrix so that it can be factorized, relative to each row. */
    private static final double REGULARIZATION = 1e-10;

    /**
     * The fractions of a null vector's largest scaled entry below which entries are taken as zero, in the order tried.
     */
    private static final double[] TRUNCATIONS = {0, 1e-12, 1e-9, 1e-6, 1e-3};

    /** The largest residual of a null vector, relative to the terms of each equation, by central differences of f. */
    private static final double TIGHT_RESIDUAL = 1e-6;

    /**
     * The largest residual of a null vector, relative to the terms of each equation, by the stored Jacobian or by
     * one-sided differences of f.
     */
    private static final double LOOSE_RESIDUAL = 1e-2;

    /** The roundoff error of an equation, relative to the sum of the magnitudes of its terms. */
    private static final double ROUNDOFF = 16 * Math.ulp(1.0);

    /**
     * The perturbations, as fractions of the tolerance, with which a failed run is tested for an unresolved unknown.
     */
    private static final double[] SMALL_PERTURBATIONS = {1, 0.1, 0.01};

    /** A perturbation of fewer ulps of an unknown than this is too small to show that the unknown is unresolved. */
    private static final double MIN_PERTURBATION_ULPS = 1000;

    /**
     * The factor on the finite-difference increments in a second search, which suffers less from roundoff error in f.
     */
    private static final double LARGE_INCREMENT_FACTOR = 1e4;

    /** A null vector is also verified at this absolute size, since constants in f can absorb a smaller change. */
    private static final double MIN_VISIBLE_CHANGE = 1e-9;

    private final RunContext run;
    private final MassMatrix mass;
    private final Linearization linearization;
    private final JacobianProvider jacobian;
    private final BlockSystem blocks;

    /** The state at which the equations are tested. */
    private final double[] state;
    /** The right-hand side f at {@link #state}. */
    private final double[] rhs;
    /** The nominal size of the perturbation of each component. */
    private final double[] scales;

    private final double[] perturbation;
    private final double[] forward;
    private final double[] backward;
    private final double[] work;
    private final double[] terms;
    /** The elapsed time at which the equations are tested. */
    private double time;
    /** Whether the last Jacobian of a search showed the equations to be regular. */
    private boolean isRegular;

    NullVectorSearch(RunContext run, Linearization linearization, JacobianProvider jacobian, BlockSystem blocks) {
        this.run = run;
        this.mass = Objects.requireNonNull(run.system().mass());
        this.linearization = linearization;
        this.jacobian = jacobian;
        this.blocks = blocks;
        this.state = new double[run.size()];
        this.rhs = new double[run.size()];
        this.scales = new double[run.size()];
        this.perturbation = new double[run.size()];
        this.forward = new double[run.size()];
        this.backward = new double[run.size()];
        this.work = new double[run.size()];
        this.terms = new double[run.size()];
    }

    /**
     * Returns true if the existing factorization shows the equations to be regular, or if f is not defined at the given
     * point. This usually costs three or four evaluations of f, and one solve less.
     */
    boolean looksRegular(double elapsed, double[] y) {
        return !moveTo(elapsed, y) || (blocks.factoredGamma() > 0 && contracts());
    }

    /**
     * Returns an unknown that the equations do not determine, or −1 if none is found. Evaluates a new Jacobian, which
     * replaces that of the steps.
     *
     * @param withinTolerance whether an unknown also counts as floating if roundoff error in f hides a change of it by
     *     its error tolerance
     */
    int findFloating(double elapsed, double[] y, boolean withinTolerance) {
        if (!moveTo(elapsed, y)) {
            return NONE;
        }
        int floating = search(1, withinTolerance);
        return floating >= 0 || isRegular ? floating : search(LARGE_INCREMENT_FACTOR, false);
    }

    /** Searches with a Jacobian whose finite-difference increments come from the tolerances times the given factor. */
    private int search(double incrementFactor, boolean withinTolerance) {
        run.norm().loosen(incrementFactor);
        linearization.linearize(time, 0, state, rhs);
        run.norm().loosen(1 / incrementFactor);
        double gamma = GAMMA_FACTOR * linearization.shortestTimeScale(work, forward, backward, terms);
        isRegular = linearization.factor(gamma) && contracts();
        if ((isRegular && !withinTolerance) || !factorRegularized(gamma)) {
            return NONE;
        }
        int floating = isRegular ? NONE : findNullVector(gamma);
        for (int k = 0; withinTolerance && floating < 0 && k < SMALL_PERTURBATIONS.length; k++) {
            floating = findUnresolved(gamma, SMALL_PERTURBATIONS[k]);
        }
        return floating;
    }

    /** Sets the point at which the equations are tested, and returns true if f is defined there. */
    private boolean moveTo(double elapsed, double[] y) {
        time = elapsed;
        Vectors.copy(y, state);
        return Vectors.firstNonFinite(state) < 0 && evaluate(0, rhs);
    }

    /** Returns true if the corrections, with the current factorization, remove a test perturbation. */
    private boolean contracts() {
        perturb(PERTURBATION_IN_TOLERANCES, RELATIVE_PERTURBATION);
        double remaining = 1;
        for (int k = 0; k < CORRECTIONS && correct(blocks.factoredGamma(), false); k++) {
            double ratio = size();
            remaining *= ratio;
            if (remaining <= CONTRACTION || (k >= 2 && ratio > PERSISTENCE)) {
                break;
            }
            Vectors.scale(1 / ratio, perturbation, perturbation);
        }
        return remaining <= CONTRACTION;
    }

    /** Factorizes M − γJ with a tiny addition to its diagonal, and returns false if it is singular nevertheless. */
    private boolean factorRegularized(double gamma) {
        SquareMatrix matrix = Objects.requireNonNull(jacobian.matrix());
        perturb(PERTURBATION_IN_TOLERANCES, RELATIVE_PERTURBATION);
        double amplitude = minAmplitude();
        for (int i = 0; i < state.length; i++) {
            // An unknown that is zero has no scale of its own, and its tolerance would make the addition far too large.
            double factor = Math.abs(state[i]) < scales[i] ? Math.max(1, amplitude / scales[i]) : 1;
            scales[i] *= factor;
            perturbation[i] *= factor;
        }
        matrix.multiply(scales, work, forward);
        mass.matrix().multiply(scales, work, backward);
        for (int i = 0; i < state.length; i++) {
            double row = (forward[i] + backward[i] / gamma) / scales[i];
            terms[i] = matrix.diagonal(i);
            matrix.setDiagonal(i, terms[i] - REGULARIZATION * (row > 0 ? row : 1) * perturbation[i] / scales[i]);
        }
        boolean isFactored = linearization.factor(gamma);
        for (int i = 0; i < state.length; i++) {
            matrix.setDiagonal(i, terms[i]);
        }
        return isFactored;
    }

    /** Returns the unknown that is most prominent in a null vector of M − γJ, or −1 if no null vector is found. */
    private int findNullVector(double gamma) {
        perturb(PERTURBATION_IN_TOLERANCES, RELATIVE_PERTURBATION);
        double size = 1;
        boolean persists = false;
        for (int k = 0; k < CORRECTIONS; k++) {
            if (!correct(gamma, true) || size() == 0) {
                return NONE;
            }
            boolean isLate = 2 * k >= CORRECTIONS;
            persists |= isLate && size() > PERSISTENCE * size;
            double enlargement = isLate ? minAmplitude() / Vectors.maxNorm(perturbation) : 0;
            Vectors.scale(Math.max(1 / size(), enlargement), perturbation, perturbation);
            size = size();
        }
        for (double truncation : TRUNCATIONS) {
            for (int i = 0; i < state.length; i++) {
                perturbation[i] = Math.abs(perturbation[i]) < truncation * size * scales[i] ? 0 : perturbation[i];
            }
            if (persists && isNullVector(gamma)) {
                return mostProminent();
            }
        }
        return NONE;
    }

    private double minAmplitude() {
        double largest = Vectors.maxNorm(state);
        return MIN_AMPLITUDE * (largest > 0 ? largest : 1);
    }

    /**
     * Returns true if the perturbation v satisfies (M − γJ)v = 0 in every equation. The stored Jacobian confirms
     * entries of v that are too small to change the state. Central differences of f confirm the others accurately, and
     * one-sided differences exclude a mere extremum of f.
     */
    private boolean isNullVector(double gamma) {
        double factor = Math.max(1, MIN_VISIBLE_CHANGE / Vectors.maxNorm(perturbation));
        double[] far = new double[state.length];
        if (!evaluate(1, forward) || !evaluate(-1, backward) || !evaluate(factor, far)) {
            return false;
        }
        double[] massProduct = new double[state.length];
        double[] massTerms = new double[state.length];
        double[] changeTerms = new double[state.length];
        mass.matrix().multiply(perturbation, massProduct, massTerms);
        SquareMatrix matrix = Objects.requireNonNull(jacobian.matrix());
        matrix.multiply(state, work, terms);
        matrix.multiply(perturbation, work, changeTerms);
        for (int i = 0; i < state.length; i++) {
            double wanted = massProduct[i] / gamma;
            double massNoise = ROUNDOFF * massTerms[i] / gamma;
            double noise = massNoise + ROUNDOFF * (terms[i] + Math.abs(rhs[i]));
            double loose = LOOSE_RESIDUAL * changeTerms[i];
            if (!(Math.abs(work[i] - wanted) <= loose + massNoise
                    && Math.abs(far[i] - rhs[i] - factor * wanted) <= factor * (loose + massNoise) + noise
                    && Math.abs((forward[i] - backward[i]) / 2 - wanted) <= TIGHT_RESIDUAL * changeTerms[i] + noise)) {
                return false;
            }
        }
        return true;
    }

    /**
     * Returns an algebraic unknown that can move by the given fraction of its tolerance without changing any constraint
     * by more than roundoff error, or −1 if none is found.
     */
    private int findUnresolved(double gamma, double fraction) {
        perturb(fraction, 0);
        boolean persists = true;
        for (int k = 0; k < CORRECTIONS; k++) {
            if (!correct(gamma, false) || size() == 0) {
                return NONE;
            }
            persists &= size() > LOOSE_RESIDUAL;
            Vectors.scale(1 / size(), perturbation, perturbation);
        }
        for (int i = 0; i < state.length; i++) {
            boolean isZero = mass.isDifferential(i) || Math.abs(perturbation[i]) < Math.ulp(state[i]);
            perturbation[i] = isZero ? 0 : perturbation[i];
        }
        int floating = mostProminent();
        if (size() <= LOOSE_RESIDUAL
                || Math.abs(perturbation[floating]) < MIN_PERTURBATION_ULPS * Math.ulp(state[floating])
                || !evaluate(1, forward)) {
            return NONE;
        }
        SquareMatrix matrix = Objects.requireNonNull(jacobian.matrix());
        matrix.multiply(state, work, terms);
        for (int i = 0; i < state.length; i++) {
            if (mayConstrain(i) && Math.abs(forward[i] - rhs[i]) > ROUNDOFF * (terms[i] + Math.abs(rhs[i]))) {
                return NONE;
            }
        }
        return annihilates(mass.matrix()) && (persists || annihilates(matrix)) ? floating : NONE;
    }

    /** Returns false if equation i only gives a derivative, and so cannot determine an algebraic unknown of index 1. */
    private boolean mayConstrain(int i) {
        return run.norm().hasHigherIndex() || !mass.isDifferential(i) || mass.isZeroRow(i);
    }

    /**
     * Returns true if the terms of every constraining row nearly cancel in the product of the matrix with the
     * perturbation.
     */
    private boolean annihilates(SquareMatrix matrix) {
        matrix.multiply(perturbation, work, terms);
        return IntStream.range(0, work.length)
                .filter(this::mayConstrain)
                .allMatch(i -> Math.abs(work[i]) <= LOOSE_RESIDUAL * terms[i]);
    }

    /**
     * Sets the nominal size of each component's perturbation, and an irregular perturbation of about that size.
     *
     * @param tolerances the smallest nominal size as a multiple of the error tolerance
     * @param relative the smallest nominal size as a fraction of the component's magnitude
     */
    private void perturb(double tolerances, double relative) {
        for (int i = 0; i < state.length; i++) {
            scales[i] = Math.max(tolerances * run.norm().tolerance(i), relative * Math.abs(state[i]));
            double multiple = GOLDEN_RATIO * (i + 1);
            perturbation[i] = scales[i] * (1 + multiple - Math.floor(multiple)) / 2;
        }
    }

    /**
     * Applies one correction v ← v − Ã⁻¹(Mv − γ Δf) to the perturbation v, where Δf is the difference of f along v and
     * Ã is the factorized matrix. Returns false if the result is not finite.
     */
    private boolean correct(double gamma, boolean central) {
        if (!evaluate(1, forward) || (central && !evaluate(-1, backward))) {
            return false;
        }
        mass.matrix().multiply(perturbation, work);
        for (int i = 0; i < state.length; i++) {
            work[i] -= gamma * (central ? (forward[i] - backward[i]) / 2 : forward[i] - rhs[i]);
        }
        linearization.solve(work);
        Vectors.addScaled(-1, work, perturbation);
        return Vectors.firstNonFinite(perturbation) < 0;
    }

    /** Evaluates f at the state plus a multiple of the perturbation, and returns false if f is not defined there. */
    private boolean evaluate(double multiple, double[] result) {
        for (int i = 0; i < state.length; i++) {
            work[i] = multiple == 0 ? state[i] : state[i] + multiple * perturbation[i];
        }
        try {
            run.evaluate(time, work, result);
        } catch (StepFailureException failure) {
            if (!failure.isInUserCode()) {
                throw failure;
            }
            return false;
        }
        return Vectors.firstNonFinite(result) < 0;
    }

    /** Returns the largest ratio of an entry of the perturbation to its nominal size. */
    private double size() {
        double size = 0;
        for (int i = 0; i < state.length; i++) {
            size = Math.max(size, Math.abs(perturbation[i]) / scales[i]);
        }
        return size;
    }

    /** Returns the possibly algebraic unknown whose perturbation is largest relative to its nominal size. */
    private int mostProminent() {
        int[] candidates = mass.possiblyAlgebraic();
        int best = candidates[0];
        for (int i : candidates) {
            best = Math.abs(perturbation[i]) / scales[i] > Math.abs(perturbation[best]) / scales[best] ? i : best;
        }
        return best;
    }
}
