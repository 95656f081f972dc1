package io.eigenstep.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.internal.work.Workers;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

class LoopProfileTest {
    private final LoopProfile profile = new LoopProfile();

    /** The simulated clock, in nanoseconds. */
    private long now;

    private final Workers workers = new ProfilingWorkers(profile, () -> now);

    private void loop(Workers on, int parts, long nanosPerPart) {
        on.batch(part -> now += nanosPerPart, 0).run(parts);
    }

    @Test
    void followsAmdahlsLawAndCountsALoopOfOnePartAsSerial() {
        now += 100;
        loop(workers, 1, 60);
        loop(workers, 64, 10);
        profile.add(now);
        assertThat(profile.serialFraction()).isCloseTo(0.2, within(1e-12));
        for (int cores : new int[] {1, 2, 8, 32}) {
            assertThat(profile.predictedSpeedUp(cores)).isCloseTo(1 / (0.2 + 0.8 / cores), within(1e-12));
        }
    }

    @Test
    void aLoopGainsNoMoreThanItsPartsAllow() {
        loop(workers, 2, 50);
        loop(workers, 10, 10);
        profile.add(now);
        assertThat(profile.fractionInLoops(2, 7)).isEqualTo(0.5);
        assertThat(profile.predictedSpeedUp(8)).isCloseTo(200.0 / (50 + 20), within(1e-12));
        assertThat(profile.predictedSpeedUp(32)).isCloseTo(200.0 / (50 + 10), within(1e-12));
    }

    @Test
    void nestedLoopsShareTheCoresThatTheOuterLoopLeaves() {
        IntConsumer block = part -> {
            now += 20;
            loop(workers.partition(2), 8, 10);
        };
        workers.batch(block, 0).run(2);
        profile.add(now);
        assertThat(profile.serialFraction()).isZero();
        assertThat(profile.predictedSpeedUp(2)).isCloseTo(2, within(1e-12));
        assertThat(profile.predictedSpeedUp(8)).isCloseTo(200.0 / (20 + 20), within(1e-12));
    }
}
