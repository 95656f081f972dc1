package io.eigenstep.internal.step;

import io.eigenstep.internal.newton.IterationMatrix;
import io.eigenstep.internal.newton.ModeSearch;

/**
 * Decides when the Jacobian is searched for a growing mode while none is known. The steps that would damp such a mode
 * are long and few, so the searches are spread over the time span and not only over the steps. The larger the system,
 * the fewer searches it gets. Times are measured from the start of the run.
 */
final class ModeSearchSchedule {
    /** The number of searches over the span once a lightly damped oscillation has been seen. */
    private static final int SEARCHES_NEAR_INSTABILITY = 8;

    /** The size of a system up to which a search costs about as much as one step. */
    private static final int TINY_SIZE = 4;

    /** The size of a system up to which a search costs about as much as a few steps. */
    private static final int SMALL_SIZE = 12;

    /**
     * The size of a system above which its Jacobian is searched on a schedule of time only if a few of its components
     * are likely to be unstable.
     */
    private static final int LARGE_SIZE = 2000;

    /**
     * The number of steps between two searches for each unknown of a small system, and for at most
     * {@link ModeSearch#MAX_DIMENSION} unknowns. It keeps the cost of these searches near one percent.
     */
    private static final int STEPS_PER_UNKNOWN = 25;

    /** A search that is due by time may come at this fraction of its interval, if the Jacobian is new anyway. */
    private static final double EARLY_FRACTION = 0.7;

    /** The last step is searched if this fraction of the interval between searches has passed. */
    private static final double FINAL_FRACTION = 0.25;

    /** The first search in a tiny system comes after this fraction of the regular interval. */
    private static final double FIRST_FRACTION = 1.0 / 64;

    /** The ratio between the times of the first searches in a tiny system. */
    private static final double FIRST_RATIO = 4;

    /** The first search in a system that is neither tiny nor large comes after the span divided by this number. */
    private static final double FIRST_SEARCH_DIVISOR = 6;

    /** The cost of a new Jacobian with its factorization, in Newton iterations, that any search may cause. */
    private static final double CHEAP_SETUP = 10;

    private final ModeSearch search;
    private final int size;
    private double lastTime;
    private long lastStep;

    /** The {@link ModeSearch#leadingRate} at the last search that had a new Jacobian. */
    private double rate = Double.NEGATIVE_INFINITY;

    /** The time at which {@link #rate} was measured. */
    private double rateTime;

    /** The time at which a damped mode will have grown by a factor of e, if its rate keeps rising, or else infinity. */
    private double expectedOnset = Double.POSITIVE_INFINITY;

    ModeSearchSchedule(ModeSearch search, int size) {
        this.search = search;
        this.size = size;
    }

    /** Records a search, or the decision to omit one, at the given time and number of steps. */
    void searched(double time, long steps) {
        lastTime = time;
        lastStep = steps;
        expectedOnset = Double.POSITIVE_INFINITY;
    }

    /** Records the leading rate of a search with a new Jacobian, and extrapolates it to the onset of instability. */
    void noteRate(double time) {
        double next = search.leadingRate();
        double slope = (next - rate) / (time - rateTime);
        if (next < 0 && slope > 0 && Double.isFinite(slope)) {
            expectedOnset = time - next / slope + Math.sqrt(2 / slope);
        }
        rate = next;
        rateTime = time;
    }

    /**
     * Estimates the logarithm of the factor by which a mode has grown since the last {@link #noteRate}, if its growth
     * rate has risen linearly to the given value at the given time.
     */
    double growthBefore(double time, double growthRate) {
        double earlier = Double.isFinite(rate) && rate < 0 ? rate : -growthRate;
        return Math.max(0, time - rateTime) * growthRate * growthRate / (2 * (growthRate - earlier));
    }

    /**
     * Returns whether a search must follow the step that ends at the given time.
     *
     * @param span the time of the next breakpoint or target
     * @param isEarly whether to include a search that is nearly due
     */
    boolean isDueByTime(double time, double span, boolean isEarly) {
        double interval = span / searchesPerSpan();
        if (size <= TINY_SIZE) {
            interval = Math.min(interval, Math.max(FIRST_FRACTION * interval, (FIRST_RATIO - 1) * lastTime));
        } else if (lastTime == 0 && size <= LARGE_SIZE) {
            interval = span / FIRST_SEARCH_DIVISOR;
        }
        return time >= expectedOnset
                || time - lastTime >= interval * (time >= span ? FINAL_FRACTION : isEarly ? EARLY_FRACTION : 1);
    }

    /** Returns whether the run has taken enough steps since the last search to pay for another. */
    boolean isDueBySteps(long steps) {
        return steps - lastStep >= (long) STEPS_PER_UNKNOWN * Math.min(size, ModeSearch.MAX_DIMENSION);
    }

    /** Returns the step size limit that keeps one step from spanning a whole period of instability, or infinity. */
    double longestStep(double span) {
        return isNearInstability() ? span / SEARCHES_NEAR_INSTABILITY : Double.POSITIVE_INFINITY;
    }

    private int searchesPerSpan() {
        if (isNearInstability()) {
            return SEARCHES_NEAR_INSTABILITY;
        }
        return size <= TINY_SIZE ? 6 : size <= SMALL_SIZE || search.hasFocus() ? 4 : 2;
    }

    /** Returns whether a search that is due by time is worth a Jacobian evaluation and a factorization of its own. */
    boolean deservesNewJacobian(IterationMatrix matrix) {
        return size <= ModeSearch.MAX_DIMENSION
                || isNearInstability()
                || (size <= LARGE_SIZE && !matrix.isIterative() && matrix.updateCost() <= CHEAP_SETUP);
    }

    private boolean isNearInstability() {
        return search.sawOscillation() && (size <= LARGE_SIZE || search.hasFocus());
    }

    /** Returns whether a search that is due by time is worth making, by the structure of the current Jacobian. */
    boolean isPromising() {
        if (size <= ModeSearch.MAX_DIMENSION) {
            return true;
        }
        search.scanJacobian();
        return search.hasFocus() || (search.hasNegativeFeedback() && size <= LARGE_SIZE);
    }
}
