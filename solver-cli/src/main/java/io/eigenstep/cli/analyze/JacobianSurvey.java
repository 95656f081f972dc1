package io.eigenstep.cli.analyze;

import io.eigenstep.CircleCondition;
import io.eigenstep.Integrator;
import io.eigenstep.JacobianAnalysis;
import io.eigenstep.Norm;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.cli.run.Run;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;

/**
 * Samples the Jacobian along a run and keeps the worst values found: number of nonzeros, bandwidths and spectral
 * radius. In each norm it also keeps the worst result of the {@link CircleCondition}, which tests whether ‖J + ρI‖ ≤ ρ
 * for some radius ρ. Samples are taken at the start, after 4, 8, 16, … steps, and after each eighth of the time span.
 */
final class JacobianSurvey implements Run.Observer {
    /**
     * Number of equal parts into which the time span is divided. The Jacobian is sampled whenever the run enters a new
     * part.
     */
    private static final int SPAN_PARTS = 8;

    /**
     * Limit on the number of Jacobian nonzeros for testing the {@link CircleCondition} (‖J + ρI‖ ≤ ρ for some radius ρ)
     * in the 2-norm, which takes seconds for larger matrices. The Jacobian at the initial point is always tested. Later
     * ones are tested only while no sampled Jacobian has exceeded this limit.
     */
    private static final int MAX_NONZEROS_FOR_TWO_NORM = 20_000;

    /**
     * Largest magnitude of a negative component that is attributed to integration error, as a fraction of the largest
     * state component. If the initial state is non-negative, such a component is set to zero before the Jacobian is
     * evaluated.
     */
    private static final double UNDERSHOOT_FRACTION = 1e-5;

    /**
     * For each norm, the worst result of the {@link CircleCondition} ‖J + ρI‖ ≤ ρ over the Jacobians tested: the first
     * failure, or else the largest radius ρ. The 2-norm skips later samples of a large Jacobian (see
     * {@link #MAX_NONZEROS_FOR_TWO_NORM}). A norm has no entry if the matrix is too large for its test.
     */
    final Map<Norm, Finding> findings = new EnumMap<>(Norm.class);

    int samples;
    long nonzeros;
    int lowerBandwidth;
    int upperBandwidth;
    /** Largest estimate of the spectral radius of the Jacobian over all samples. */
    double fastestRate;

    private final LoadedProblem loaded;
    private final boolean startsNonNegative;
    /**
     * The Jacobian is sampled, among other times, when the run's step count reaches this value. The value then doubles.
     */
    private long nextStep = 4;
    /**
     * Index of the part of the time span, out of {@link #SPAN_PARTS} equal parts, in which the Jacobian was last
     * sampled. It is −1 before the first sample.
     */
    private int part = -1;

    /**
     * The worst result, in one norm, of testing the sampled Jacobians for the {@link CircleCondition} (‖J + ρI‖ ≤ ρ for
     * some radius ρ).
     *
     * @param time the time of the sample that gave this result
     * @param samples the number of samples at which the condition was tested in this norm
     */
    record Finding(CircleCondition condition, double time, int samples) {}

    JacobianSurvey(LoadedProblem loaded) {
        this.loaded = loaded;
        this.startsNonNegative = Arrays.stream(loaded.problem().initialState()).allMatch(value -> value >= 0);
    }

    @Override
    public void observe(double from, Integrator run) {
        int reached = (int) (SPAN_PARTS * ((run.time() - loaded.start()) / (loaded.end() - loaded.start())));
        boolean due = run.statistics().steps() >= nextStep;
        if (due || reached > part) {
            nextStep *= due ? 2 : 1;
            part = reached;
            sample(run.time(), run.state());
        }
    }

    private void sample(double time, double[] state) {
        double undershoot = UNDERSHOOT_FRACTION * Arrays.stream(state).max().orElseThrow();
        Arrays.setAll(state, i -> startsNonNegative && state[i] < 0 && state[i] > -undershoot ? 0 : state[i]);
        JacobianAnalysis jacobian = JacobianAnalysis.at(loaded.problem(), time, state);
        nonzeros = Math.max(nonzeros, jacobian.nonzeros());
        lowerBandwidth = Math.max(lowerBandwidth, jacobian.lowerBandwidth());
        upperBandwidth = Math.max(upperBandwidth, jacobian.upperBandwidth());
        fastestRate = Math.max(fastestRate, jacobian.fastestRate());
        for (Norm norm : Norm.values()) {
            Finding worst = findings.get(norm);
            boolean affordable = norm != Norm.TWO || nonzeros <= MAX_NONZEROS_FOR_TWO_NORM;
            if (samples == 0 || (worst != null && worst.condition().holds() && affordable)) {
                test(jacobian, norm, time);
            }
        }
        samples++;
    }

    /**
     * Finds the smallest radius ρ with ‖J + ρI‖ ≤ ρ in one norm, and records it in {@link #findings} if it is the
     * largest so far. A failure of this condition counts as an infinite radius.
     */
    private void test(JacobianAnalysis jacobian, Norm norm, double time) {
        try {
            findings.merge(
                    norm,
                    new Finding(jacobian.circleCondition(norm), time, samples + 1),
                    (old, next) -> next.condition().radius() > old.condition().radius()
                            ? next
                            : new Finding(old.condition(), old.time(), next.samples()));
        } catch (IllegalArgumentException tooLarge) {
            findings.remove(norm);
        }
    }
}
