package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.step.StepAttempt;

/**
 * Gathers the evidence that the stiffness index is too low.
 *
 * <p>The paper goes by failed steps at a low order, which come only after many short ones. They count here too, but a
 * probe usually speaks first. The derivatives that the formula finds by integration limit its stability. So these alone
 * are moved along the last correction, in which an unstable mode would stand out. If the step's response is about as
 * large as the move, then h|λ| is near 1 for that mode, which is more than accuracy would allow if it were a real part
 * of the solution.
 */
final class StiffnessDetector {
    private static final int PROBE_INTERVAL = 4;
    /** A telling response at index 0. Above that, Newton's matrix makes the same h|λ| give twice as much. */
    private static final double TELLING_RESPONSE = 0.5;
    /**
     * A telling probe or a diverging iteration counts 2 and a rejection at a low order 1. A quiet probe takes 1 off.
     */
    private static final int VERDICT = 6;

    private final StepAttempt attempt;
    private final double[] lifts;
    private final double[] point;
    private final double[] slope;
    private final double[] response;
    private int stepsToProbe;
    private int evidence;

    StiffnessDetector(StepAttempt attempt) {
        RunContext run = attempt.run();
        this.attempt = attempt;
        this.lifts = new double[run.system().equationOrder()];
        this.point = new double[run.size()];
        this.slope = new double[run.size()];
        this.response = new double[run.size() / lifts.length];
    }

    /** Sees a step whose iteration has converged. */
    void observe(GbdfFormula formula, double end, double stepSize) {
        if (--stepsToProbe > 0) {
            return;
        }
        boolean telling = response(formula, end, stepSize) > (formula.index == 0 ? 1 : 2) * TELLING_RESPONSE;
        evidence = telling ? evidence + 2 : Math.max(0, evidence - 1);
        stepsToProbe = telling ? 1 : PROBE_INTERVAL;
    }

    /** The size of the response to a move of about one tolerance. */
    private double response(GbdfFormula formula, double end, double stepSize) {
        RunContext run = attempt.run();
        Stages stages = attempt.stages();
        int top = point.length - response.length;
        double size = run.norm().of(stages.correction(0));
        if (!(size > 0)) {
            return 0;
        }
        double signedStep = run.system().direction() * stepSize;
        for (int r = 0; r < lifts.length; r++) {
            lifts[r] = r < lifts.length - formula.index ? Math.pow(signedStep, lifts.length - 1 - r) : 0;
        }
        System.arraycopy(stages.correction(0), top, response, 0, response.length);
        Vectors.stack(1 / size, lifts, response, point);
        Vectors.addScaled(1, stages.lastEvaluatedPoint(), point);
        run.evaluate(end, point, slope);
        for (int i = 0; i < response.length; i++) {
            response[i] = stepSize * (slope[top + i] - stages.lastEvaluatedSlope()[top + i]);
        }
        if (Vectors.firstNonFinite(response) >= 0
                || (formula.index > 0 && !attempt.iterationMatrix().filter(response))) {
            return 0;
        }
        formula.scaleLifts(stepSize, lifts);
        Vectors.stack(1, lifts, response, point);
        return run.norm().of(point);
    }

    /** The paper's low orders are k ≤ 4 at index 0, and k = j + 1 above it. */
    void noteRejection(GbdfFormula formula) {
        evidence += formula.order <= (formula.index == 0 ? 5 : 2) ? 1 : 0;
    }

    void noteDivergence() {
        evidence += 2;
    }

    /** Whether the index should rise now. If so, the evidence is used up. */
    boolean claimVerdict() {
        boolean stiff = evidence >= VERDICT;
        evidence = stiff ? 0 : evidence;
        return stiff;
    }
}
