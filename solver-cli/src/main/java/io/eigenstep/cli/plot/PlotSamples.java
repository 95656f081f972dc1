package io.eigenstep.cli.plot;

import io.eigenstep.Integrator;
import io.eigenstep.cli.run.Columns;
import io.eigenstep.cli.run.Run;
import java.util.ArrayList;
import java.util.List;

/**
 * Collects samples of the solution for a plot. Each step is sampled at a few points by dense output, so samples are
 * closest where the solution changes fastest. Their number is bounded by periodic thinning.
 */
public final class PlotSamples implements Run.Observer {
    /**
     * Up to this many columns are plotted in full; more curves could not be distinguished. If there are more columns,
     * half this many evenly spaced ones are plotted.
     */
    private static final int MAX_LINES = 20;

    private static final int SAMPLES_PER_STEP = 4;
    /**
     * Limit on the number of solution samples stored for the plot. After a step that reaches the limit, every second
     * stored sample is discarded.
     */
    private static final int MAX_SAMPLES = 40_000;

    private final int requestedColumns;
    private final Columns columns;
    private final double[] state;
    private final List<Double> times = new ArrayList<>();
    private final List<double[]> rows = new ArrayList<>();

    /**
     * Each step has {@link #SAMPLES_PER_STEP} equally spaced sample points, and one point in this many is stored. The
     * end of a step with an event is always stored. The value doubles whenever the stored samples reach
     * {@link #MAX_SAMPLES} and half of them are discarded.
     */
    private long stride = 1;

    /**
     * Number of sample points passed so far, whether stored or skipped: the initial point, and
     * {@link #SAMPLES_PER_STEP} points per step.
     */
    private long candidateCount;

    public PlotSamples(Columns all) {
        this.requestedColumns = all.count();
        this.columns = all.count() > MAX_LINES ? all.thinnedTo(MAX_LINES / 2) : all;
        this.state = new double[all.stateSize()];
    }

    @Override
    public void observe(double from, Integrator integrator) {
        double to = integrator.time();
        for (int left = from == to ? 0 : SAMPLES_PER_STEP - 1; left >= 0; left--) {
            if (left == 0 && !integrator.events().isEmpty()) {
                // Also records the state before the event, so that a reset is drawn as a vertical jump.
                times.add(to);
                rows.add(columns.values(to, integrator.events().get(0).stateBefore()));
            }
            if (candidateCount++ % stride == 0
                    || (left == 0 && !integrator.events().isEmpty())) {
                double time = to - (to - from) * left / SAMPLES_PER_STEP;
                integrator.interpolate(time, state);
                times.add(time);
                rows.add(columns.values(time, state));
            }
        }
        if (times.size() >= MAX_SAMPLES) {
            dropEveryOther(times);
            dropEveryOther(rows);
            stride *= 2;
        }
    }

    private static <T> void dropEveryOther(List<T> list) {
        int kept = (list.size() + 1) / 2;
        for (int k = 0; k < kept; k++) {
            list.set(k, list.get(2 * k));
        }
        list.subList(kept, list.size()).clear();
    }

    List<String> names() {
        return columns.names();
    }

    /** Returns the number of columns that the user selected, which may exceed the number plotted. */
    int requestedColumns() {
        return requestedColumns;
    }

    double[] times() {
        return times.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** Returns the sampled values, indexed by column and then by sample. */
    double[][] lines() {
        double[][] lines = new double[columns.count()][rows.size()];
        for (int k = 0; k < rows.size(); k++) {
            for (int line = 0; line < lines.length; line++) {
                lines[line][k] = rows.get(k)[line];
            }
        }
        return lines;
    }
}
