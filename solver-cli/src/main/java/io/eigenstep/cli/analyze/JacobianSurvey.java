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

/** The worst of the Jacobians along a run: at its start, after 4, 8, 16, … steps, and after each eighth of its span. */
final class JacobianSurvey implements Run.Observer {
    private static final int PARTS = 8;

    /** With more nonzeros the 2-norm takes seconds, and is found at the start only. */
    private static final int MOST_NONZEROS_FOR_TWO_NORM = 20_000;

    /** An amount that is negative by this share of the state is the run's error, and is taken for zero. */
    private static final double UNDERSHOOT = 1e-5;

    /** By norm: the first failure, or else the largest radius. One that is too large to compute is missing. */
    final Map<Norm, Finding> findings = new EnumMap<>(Norm.class);

    int samples;
    long nonzeros;
    int lowerBandwidth;
    int upperBandwidth;
    double fastestRate;

    private final LoadedProblem loaded;
    private final boolean startsNonNegative;
    private long nextStep = 4;
    private int part = -1;

    /** The condition at a time, which is the worst of so many samples. */
    record Finding(CircleCondition condition, double time, int samples) {}

    JacobianSurvey(LoadedProblem loaded) {
        this.loaded = loaded;
        this.startsNonNegative = Arrays.stream(loaded.problem().initialState()).allMatch(value -> value >= 0);
    }

    @Override
    public void observe(double from, Integrator run) {
        int reached = (int) (PARTS * ((run.time() - loaded.start()) / (loaded.end() - loaded.start())));
        boolean due = run.statistics().steps() >= nextStep;
        if (due || reached > part) {
            nextStep *= due ? 2 : 1;
            part = reached;
            sample(run.time(), run.state());
        }
    }

    private void sample(double time, double[] state) {
        double undershoot = UNDERSHOOT * Arrays.stream(state).max().orElseThrow();
        Arrays.setAll(state, i -> startsNonNegative && state[i] < 0 && state[i] > -undershoot ? 0 : state[i]);
        JacobianAnalysis jacobian = JacobianAnalysis.at(loaded.problem(), time, state);
        nonzeros = Math.max(nonzeros, jacobian.nonzeros());
        lowerBandwidth = Math.max(lowerBandwidth, jacobian.lowerBandwidth());
        upperBandwidth = Math.max(upperBandwidth, jacobian.upperBandwidth());
        fastestRate = Math.max(fastestRate, jacobian.fastestRate());
        for (Norm norm : Norm.values()) {
            Finding worst = findings.get(norm);
            boolean affordable = norm != Norm.TWO || nonzeros <= MOST_NONZEROS_FOR_TWO_NORM;
            if (samples == 0 || (worst != null && worst.condition().holds() && affordable)) {
                test(jacobian, norm, time);
            }
        }
        samples++;
    }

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
