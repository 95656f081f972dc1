package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.step.StepAttempt;

/**
 * Stiffness detection for GBDF: decides when the stiffness index must be raised, by adding up a score from several
 * indicators.
 *
 * <p>Suleiman (1993) raises the index after step rejections at a low order, but these occur only after many short
 * steps. They count here too, although a periodic probe usually detects stiffness earlier. The stability of a formula
 * is limited by the derivatives of y that it obtains by integration. The probe perturbs only those derivatives, in the
 * direction of the last correction, in which an unstable mode would dominate. If the resulting change in the step is
 * about as large as the perturbation, then h|λ| is near 1 for that mode. Accuracy would not allow so large a step if
 * the mode contributed to the solution, so the step size is limited by stability.
 */
final class StiffnessDetector {
    /**
     * The number of converged step attempts from a probe that finds no stiffness to the next probe. Each probe costs
     * one evaluation of f.
     */
    private static final int PROBE_INTERVAL = 4;
    /**
     * A probe indicates stiffness if its response, in units of the tolerance, exceeds this value at stiffness index 0.
     * At a higher index the threshold is doubled, because with the iteration matrix the same h|λ| gives twice the
     * response.
     */
    private static final double RESPONSE_THRESHOLD = 0.5;
    /**
     * The score at which the stiffness index is raised. A probe that indicates stiffness adds 2, a diverging
     * fixed-point iteration adds 2, and a step rejection at a low order adds 1. A probe that finds no stiffness
     * subtracts 1.
     */
    private static final int SCORE_THRESHOLD = 6;

    private final StepAttempt attempt;
    private final double[] kappas;
    private final double[] point;
    private final double[] derivative;
    private final double[] response;
    private int stepsToProbe;
    private int score;

    StiffnessDetector(StepAttempt attempt) {
        RunContext run = attempt.run();
        this.attempt = attempt;
        this.kappas = new double[run.system().equationOrder()];
        this.point = new double[run.size()];
        this.derivative = new double[run.size()];
        this.response = new double[run.size() / kappas.length];
    }

    /** Records a step attempt whose corrector iteration has converged, and probes for stiffness if a probe is due. */
    void observe(GbdfFormula formula, double end, double stepSize) {
        if (--stepsToProbe > 0) {
            return;
        }
        boolean indicatesStiffness =
                response(formula, end, stepSize) > (formula.index == 0 ? 1 : 2) * RESPONSE_THRESHOLD;
        score = indicatesStiffness ? score + 2 : Math.max(0, score - 1);
        stepsToProbe = indicatesStiffness ? 1 : PROBE_INTERVAL;
    }

    /**
     * Perturbs the integrated derivatives by about one tolerance, and returns the weighted norm of the resulting change
     * in the step. Returns 0 if the probe cannot be evaluated.
     */
    private double response(GbdfFormula formula, double end, double stepSize) {
        RunContext run = attempt.run();
        Stages stages = attempt.stages();
        int highestDerivativeOffset = point.length - response.length;
        double size = run.norm().of(stages.correction(0));
        if (!(size > 0)) {
            return 0;
        }
        double signedStep = run.system().direction() * stepSize;
        for (int r = 0; r < kappas.length; r++) {
            kappas[r] = r < kappas.length - formula.index ? Math.pow(signedStep, kappas.length - 1 - r) : 0;
        }
        System.arraycopy(stages.correction(0), highestDerivativeOffset, response, 0, response.length);
        Vectors.stack(1 / size, kappas, response, point);
        Vectors.addScaled(1, stages.lastEvaluatedPoint(), point);
        run.evaluate(end, point, derivative);
        for (int i = 0; i < response.length; i++) {
            response[i] = stepSize
                    * (derivative[highestDerivativeOffset + i]
                            - stages.lastEvaluatedRhs()[highestDerivativeOffset + i]);
        }
        if (Vectors.firstNonFinite(response) >= 0
                || (formula.index > 0 && !attempt.iterationMatrix().filter(response))) {
            return 0;
        }
        formula.computeKappas(stepSize, kappas);
        Vectors.stack(1, kappas, response, point);
        return run.norm().of(point);
    }

    /**
     * Records an error test failure, which counts as a sign of stiffness only at a low order. For Suleiman (1993), the
     * low orders are the formulas with k ≤ 4 steps at index 0, and with k = j + 1 steps at an index j &gt; 0. Here k =
     * j counts too.
     */
    void noteRejection(GbdfFormula formula) {
        score += formula.order <= (formula.index == 0 ? 5 : 2) ? 1 : 0;
    }

    /** Records that the fixed-point iteration of stiffness index 0 has failed to converge. */
    void noteDivergence() {
        score += 2;
    }

    /**
     * Returns true if the score is high enough for the stiffness index to be raised, and in that case resets the score.
     */
    boolean pollStiffness() {
        boolean stiff = score >= SCORE_THRESHOLD;
        score = stiff ? 0 : score;
        return stiff;
    }
}
