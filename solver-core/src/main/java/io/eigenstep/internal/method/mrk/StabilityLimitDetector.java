package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.IterationMatrix;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * Keeps the higher orders off their stability boundary.
 *
 * <p>With eigenvalues near the imaginary axis, error control alone settles on the step at which the formula neither
 * damps nor amplifies their mode. The mode then never decays and the step never grows. When the step has stood still
 * for a while, this guard looks for such a mode in the highest difference, by two steps of Arnoldi's process. From then
 * on it admits only steps that damp the mode: short ones, those of a lower order, and long ones beyond the unstable
 * gap.
 */
final class StabilityLimitDetector {
    /** Orders up to this one are A-stable. */
    private static final int SAFE_ORDER = 2;

    /** Steps without growth before the first search, and between searches after many have found nothing. */
    private static final int FIRST_WAIT = 12;

    private static final int LONGEST_WAIT = 96;

    /** The Jacobian drifts, so after this many steps a known mode is searched for again, from its own vector. */
    private static final int MEMORY = 100;

    /** The Ritz pair counts as an eigenvalue if its residual is below this share of its imaginary part. */
    private static final double RESIDUAL_SHARE = 0.1;

    /** A step must damp the mode at this share of its true rate of decay, or else by {@link #AMPLE_DAMPING}. */
    private static final double SHARE_OF_DECAY = 0.5;

    private static final double AMPLE_DAMPING = 0.95;

    /** Growth by this much a step is left to the error control: every high order has it on a resolved oscillation. */
    private static final double HARMLESS_GROWTH = 2e-3;

    private static final double SEARCH_RATIO = 0.9;

    private final IterationMatrix iterationMatrix;
    private final ErrorNorm norm;
    private final double[] mode;
    private final double[] first;
    private final double[] second;
    private final double[] third;
    private final double[] re;
    private final double[] im;
    private int wait;
    private int stepsWaited;
    private int stepsToRemember;
    private double decay;
    private double frequency;

    StabilityLimitDetector(IterationMatrix iterationMatrix, ErrorNorm norm, int size, int highestOrder) {
        this.iterationMatrix = iterationMatrix;
        this.norm = norm;
        this.mode = new double[size];
        this.first = new double[size];
        this.second = new double[size];
        this.third = new double[size];
        this.re = new double[highestOrder + 2];
        this.im = new double[highestOrder + 2];
    }

    void restart() {
        wait = FIRST_WAIT;
        stepsWaited = 0;
        stepsToRemember = 0;
    }

    void stepGrew() {
        stepsWaited = 0;
    }

    /** Notes an accepted step and its highest difference. */
    void observe(int order, double[] difference) {
        if (stepsToRemember > 0 && --stepsToRemember == 0) {
            search(mode);
        }
        if (order > SAFE_ORDER && ++stepsWaited >= wait) {
            stepsWaited = 0;
            wait = Math.min(2 * wait, LONGEST_WAIT);
            search(difference);
        }
    }

    private void search(double[] start) {
        if (findMode(start)) {
            Vectors.copy(first, mode);
            stepsToRemember = MEMORY;
        }
    }

    boolean knowsMode() {
        return stepsToRemember > 0;
    }

    /** The longest step, up to the wanted one, at which the formula damps the known mode. */
    double admit(MultistepRkFormula formula, double wanted) {
        double stepSize = wanted;
        while (knowsMode() && formula.order() > SAFE_ORDER && !damps(formula, stepSize)) {
            stepSize *= SEARCH_RATIO;
        }
        return stepSize;
    }

    private boolean damps(MultistepRkFormula formula, double stepSize) {
        double radius = Math.max(Math.exp(-SHARE_OF_DECAY * decay * stepSize) + HARMLESS_GROWTH, AMPLE_DAMPING);
        return formula.region().rootsAreWithin(radius, -decay * stepSize, frequency * stepSize, re, im);
    }

    /** Arnoldi runs on B = (I − γJ)⁻¹: the factors are at hand, and B suppresses the stiff noise that J would raise. */
    private boolean findMode(double[] start) {
        Vectors.scale(1 / norm.of(start), start, first);
        Vectors.copy(first, second);
        double gamma = iterationMatrix.applyResolvent(second);
        double h11 = orthogonalize(second, first);
        double h21 = norm.of(second);
        Vectors.scale(1 / h21, second, second);
        Vectors.copy(second, third);
        iterationMatrix.applyResolvent(third);
        double h12 = orthogonalize(third, first);
        double h22 = orthogonalize(third, second);

        // The Ritz values are μ = mean ± i·spread, and λ = (1 − 1/μ)/γ. Real ones make the spread NaN.
        double mean = (h11 + h22) / 2;
        double modulusSquared = h11 * h22 - h12 * h21;
        double spread = Math.sqrt(modulusSquared - mean * mean);
        if (!(norm.of(third) < RESIDUAL_SHARE * spread)) {
            return false;
        }
        decay = Math.max(0, (mean / modulusSquared - 1) / gamma);
        frequency = spread / modulusSquared / gamma;
        return Double.isFinite(decay + frequency);
    }

    private double orthogonalize(double[] v, double[] unit) {
        double projection = norm.inner(v, unit);
        Vectors.addScaled(-projection, unit, v);
        return projection;
    }
}
