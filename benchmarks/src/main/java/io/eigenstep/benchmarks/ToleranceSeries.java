package io.eigenstep.benchmarks;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The correct digits and the work of one solver, at tolerances in a geometric sequence. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or shared.
record ToleranceSeries(double[] digits, double[] work) {
    /** From 10⁻ˡᵒᵒˢᵉˢᵗ to 10⁻ᵗⁱᵍʰᵗᵉˢᵗ. */
    static double[] tolerances(int loosest, int tightest, int perDecade) {
        return IntStream.rangeClosed(loosest * perDecade, tightest * perDecade)
                .mapToDouble(k -> Math.pow(10, -(double) k / perDecade))
                .toArray();
    }

    static double geometricMean(DoubleStream values) {
        return Math.exp(values.map(Math::log).average().orElseThrow());
    }

    /** One run's error is partly luck, so digits and log work are each fitted by a line over the whole ladder. */
    double workFor(double target) {
        double[] logWork = Arrays.stream(work).map(Math::log).toArray();
        return Math.exp(mean(logWork) + (target - mean(digits)) * trend(logWork) / trend(digits));
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    /** The least-squares slope over equally spaced rungs, up to a factor that depends only on their number. */
    private static double trend(double[] values) {
        return IntStream.range(0, values.length)
                .mapToDouble(k -> (2.0 * k - (values.length - 1)) * values[k])
                .sum();
    }
}
