package io.eigenstep.internal.step;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;

/**
 * Decides whether f must be evaluated at the end of a step, to make sure that the new state lies in the domain of f.
 * The Newton iteration never evaluates f after its last update, and no later step could recover from a state at which f
 * is undefined. The check costs a call of f, so it is made only after two signs of danger:
 *
 * <ul>
 * <li>f has recently been NaN or infinite, which suggests that the solution is near the edge of its domain;
 * <li>the last update made a component negative for the first time, since square roots and logarithms end at zero.
 * </ul>
 */
final class DomainCheck {
    /** The number of steps that are checked after the first non-finite value of f. */
    private static final long FIRST_PERIOD = 32;

    private final Stages stages;
    private final double[] state;
    private final RowSweep crossingSearch;

    /** For each component, whether f has been finite at a negative value of it since f was last not finite. */
    private final boolean[] toleratesNegative;

    /** For each tile of the components, whether the last Newton update made one of them negative for the first time. */
    private final boolean[] tileCrossings;

    /** The number of steps to check after a non-finite f. It doubles whenever the checks have lapsed too early. */
    private long period = FIRST_PERIOD / 2;

    private long remainingSteps;

    /**
     * Creates the check for one run.
     *
     * @param state the array that holds the state at the end of each attempted step
     */
    DomainCheck(RunContext run, Stages stages, double[] state) {
        this.stages = stages;
        this.state = state;
        this.crossingSearch = run.sweep(this::findCrossing);
        this.toleratesNegative = new boolean[state.length];
        this.tileCrossings = new boolean[crossingSearch.tileCount()];
    }

    /** Records that f or the state was NaN or infinite in a step attempt. */
    void noteNonFinite() {
        period *= remainingSteps == 0 ? 2 : 1;
        remainingSteps = period;
        Arrays.fill(toleratesNegative, false);
    }

    /**
     * Returns whether f must be evaluated at the state of the step that is about to be committed. If f is not finite
     * there, the caller must call {@link #noteNonFinite}.
     *
     * @param mayBeNegative false if the state is known to have no negative component
     */
    boolean isDue(boolean mayBeNegative) {
        if (remainingSteps > 0) {
            remainingSteps--;
            return true;
        }
        if (!mayBeNegative) {
            return false;
        }
        crossingSearch.run();
        return Vectors.any(tileCrossings);
    }

    private void findCrossing(int tile, int from, int to) {
        double[] evaluated = stages.lastEvaluatedPoint();
        boolean crossed = false;
        for (int i = from; i < to; i++) {
            if (!toleratesNegative[i] && (state[i] < 0 || evaluated[i] < 0)) {
                crossed |= evaluated[i] >= 0;
                toleratesNegative[i] = true;
            }
        }
        tileCrossings[tile] = crossed;
    }
}
