package io.eigenstep.benchmarks;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Work-precision data of one solver: the correct digits and the work (time or a counter) at each tolerance of a
 * geometric sequence.
 */
@SuppressWarnings("ArrayRecordComponent") // Instances are never compared, and the arrays are not shared.
record ToleranceSeries(double[] digits, double[] work) {
    /**
     * Returns a geometric sequence of tolerances from 10^−loosest to 10^−tightest, with {@code perDecade} values per
     * decade.
     */
    static double[] tolerances(int loosest, int tightest, int perDecade) {
        return IntStream.rangeClosed(loosest * perDecade, tightest * perDecade)
                .mapToDouble(k -> Math.pow(10, -(double) k / perDecade))
                .toArray();
    }

    static double geometricMean(DoubleStream values) {
        return Math.exp(values.map(Math::log).average().orElseThrow());
    }

    /**
     * Estimates the work needed to reach the target number of correct digits. The error of a single run varies
     * erratically with the tolerance, so the estimate uses least-squares lines for the digits and for log(work), each
     * against log(tolerance).
     */
    double workFor(double target) {
        double[] logWork = Arrays.stream(work).map(Math::log).toArray();
        return Math.exp(mean(logWork) + (target - mean(digits)) * trend(logWork) / trend(digits));
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    /**
     * Returns the least-squares slope of the values against their index, multiplied by a factor that depends only on
     * the number of values.
     */
    private static double trend(double[] values) {
        return IntStream.range(0, values.length)
                .mapToDouble(k -> (2.0 * k - (values.length - 1)) * values[k])
                .sum();
    }
}
