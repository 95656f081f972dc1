package io.eigenstep.cli.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Tests the automatic choice of linear or logarithmic {@link Axes}, and of their limits, on curves given by formulas.
 */
class AxesTest {
    /** Returns the axes chosen for the given functions on [0, end], sampled most densely near 0. */
    private static Axes axesFor(double end, DoubleUnaryOperator... functions) {
        double[] times = IntStream.rangeClosed(0, 20_000)
                .mapToDouble(k -> end * Math.pow(k / 20_000.0, 4))
                .toArray();
        double[][] lines = Arrays.stream(functions)
                .map(f -> Arrays.stream(times).map(f).toArray())
                .toArray(double[][]::new);
        return Axes.choose(times, lines, 0);
    }

    @Test
    void ordinaryCurvesGetLinearAxes() {
        assertThat(axesFor(5, t -> Math.exp(-t), t -> 1 - Math.exp(-t), t -> 0)).isEqualTo(new Axes(0, 0, 0));
    }

    @Test
    void anEarlyTransientSelectsLogarithmicTime() {
        assertThat(axesFor(1e6, t -> t / (1 + t))).isEqualTo(new Axes(1e-3, 0, 0));
    }

    @Test
    void aMuchSmallerCurveSelectsLogarithmicValuesUnlessSignsChange() {
        assertThat(axesFor(5, t -> t, t -> 1e-5 * t).lowestValue()).isEqualTo(1e-8);
        assertThat(axesFor(5, Math::sin, t -> 1e-5 * t).logValues()).isFalse();
    }

    @Test
    void aNarrowSpikeIsCutOff() {
        assertThat(axesFor(5, t -> Math.sin(t) - 1e6 * Math.exp(-1e6 * (t - 3) * (t - 3)))
                        .cutAt())
                .isBetween(0.9, 1.1);
    }
}
