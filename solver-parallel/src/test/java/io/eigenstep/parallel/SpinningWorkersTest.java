package io.eigenstep.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Phaser;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Tests {@link SpinningWorkers}: each task of a parallel loop runs exactly once, tasks run concurrently, and a failure
 * is reported to the caller.
 */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SpinningWorkersTest {
    private final ForkJoinPool pool = new ForkJoinPool(3);
    private final SpinningWorkers workers = new SpinningWorkers(pool, pool.getParallelism());

    @AfterEach
    void shutDown() {
        workers.stop();
        pool.shutdown();
    }

    @Test
    void everyPartRunsOnceAndItsWritesAreVisibleToTheCaller() {
        int[] runs = new int[5];
        int[] expected = new int[5];
        for (int batch = 0; batch < 100_000; batch++) {
            int count = 2 + batch % 4;
            workers.run(part -> runs[part]++, count);
            for (int part = 0; part < count; part++) {
                expected[part]++;
            }
            assertThat(runs).isEqualTo(expected);
        }
    }

    @Test
    void partsRunAtTheSameTimeEvenAfterTheHelpersHaveLeft() {
        Phaser together = new Phaser(3);
        for (int batch = 0; batch < 200; batch++) {
            workers.run(part -> awaitAll(together), 3);
            LockSupport.parkNanos(batch * 1000L);
        }
        assertThat(together.getPhase()).isEqualTo(200);
    }

    private static void awaitAll(Phaser together) {
        int phase = together.arrive();
        while (together.getPhase() == phase) {
            Thread.yield();
        }
    }

    @Test
    void theFailureOfTheLowestPartIsReportedAndTheWorkersStayUsable() {
        assertThatThrownBy(() -> workers.run(
                        part -> {
                            if (part > 0) {
                                throw new IllegalStateException("part " + part);
                            }
                        },
                        4))
                .hasMessage("part 1");
        int[] done = new int[2];
        workers.run(part -> done[part] = 1, 2);
        assertThat(done).containsOnly(1);
    }
}
