package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.step.StepAttempt;

/**
 * Stiffness detection for the generalized backward differentiation formulas (GBDF). It adds up a score from several
 * indicators, and decides when to switch to the next stiffer family of formulas, that is, to raise
 * {@link GbdfFormula#index}.
 *
 * <p>Suleiman (1993) switches after step rejections at a low order, but these occur only after many short steps. They
 * count here too, although a periodic test, the probe, usually detects stiffness earlier. The stability of a formula is
 * limited by the derivatives of y that it obtains by integration. The probe perturbs only those derivatives, in the
 * direction of the last correction, in which an unstable mode would dominate. If the resulting change in the step is
 * about as large as the perturbation, then h|λ| is near 1 for the eigenvalue λ of that mode. Accuracy would not allow
 * so large a step if the mode contributed to the solution, so the step size is limited by stability.
 */
final class StiffnessDetector {
    /**
     * A stiffness probe measures the response of a step to a small perturbation of the state, and costs one evaluation
     * of f. After a probe that finds no stiffness, the next one is made this many converged step attempts later. After
     * a probe that finds stiffness, the very next converged attempt is probed.
     */
    private static final int PROBE_INTERVAL = 4;
    /**
     * A stiffness probe perturbs the state by about one tolerance. It indicates stiffness if the result of the step
     * changes by more than this many tolerances. The value applies to the Adams formulas. It is doubled for the stiff
     * formulas, whose iteration matrix gives twice the response at the same stiffness.
     */
    private static final double RESPONSE_THRESHOLD = 0.5;
    /**
     * Signs of stiffness are added up in a score. When the score reaches this value, the method switches to the next
     * stiffer family of formulas. A perturbation test ({@link #response}) adds 2 if it indicates stiffness, and
     * otherwise subtracts 1, but not below 0. A convergence failure of the Adams formulas' fixed-point iteration adds
     * 2, and an error test failure at a low order adds 1.
     */
    private static final int SCORE_THRESHOLD = 6;

    private final StepAttempt attempt;
    private final double[] kappas;
    private final double[] point;
    private final double[] derivative;
    private final double[] response;
    private int stepsToProbe;
    /** The accumulated signs of stiffness since the last switch of formulas; see {@link #SCORE_THRESHOLD}. */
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
     * Probes for stiffness, and returns the weighted norm of the change in the step that a small perturbation causes.
     * The perturbation is of about one tolerance, in those derivatives of y that the formula obtains by integration.
     * Returns 0 if the change cannot be evaluated.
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
     * Records an error test failure, which counts as a sign of stiffness only at a low order. Low means up to order 5
     * for the Adams formulas, and up to order 2 for the stiff formulas. This is the rule of Suleiman (1993), except
     * that he does not count the stiff formulas of order 1.
     */
    void noteRejection(GbdfFormula formula) {
        score += formula.order <= (formula.index == 0 ? 5 : 2) ? 1 : 0;
    }

    /** Records that the fixed-point iteration of the non-stiff (Adams) formulas has failed to converge. */
    void noteDivergence() {
        score += 2;
    }

    /**
     * Returns true if there have been enough signs of stiffness to switch to the next stiffer family of formulas. In
     * that case it also resets the score that counts those signs.
     */
    boolean pollStiffness() {
        boolean stiff = score >= SCORE_THRESHOLD;
        score = stiff ? 0 : score;
        return stiff;
    }
}
