package io.eigenstep.cli.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

/** Tests the border and hatching of a {@link Region} against the circumference and area of the unit disk. */
class RegionTest {
    private static final Region DISK =
            new Region((x, y) -> Math.hypot(x, y) < 1, new Region.Window(-2.01, -1.5, 0.05, 90, 60));

    /** Returns the total length of the line segments, and checks that each starts on the unit circle. */
    private static double length(Region.Strokes strokes) {
        double[] x = strokes.x.build().toArray();
        double[] y = strokes.y.build().toArray();
        double sum = 0;
        for (int k = 0; k < x.length; k += 3) {
            assertThat(Math.hypot(x[k], y[k])).isCloseTo(1, within(1e-3));
            sum += Math.hypot(x[k + 1] - x[k], y[k + 1] - y[k]);
        }
        return sum;
    }

    @Test
    void theBorderOfADiskIsItsCircle() {
        assertThat(length(DISK.border())).isCloseTo(2 * Math.PI, within(0.01));
    }

    @Test
    void theHatchingCoversItsArea() {
        double distance = 2 * 0.05 / Math.sqrt(2);
        assertThat(distance * length(DISK.hatching(2, 1))).isCloseTo(Math.PI, within(0.03));
        assertThat(distance * length(DISK.hatching(2, -1))).isCloseTo(Math.PI, within(0.03));
    }
}
