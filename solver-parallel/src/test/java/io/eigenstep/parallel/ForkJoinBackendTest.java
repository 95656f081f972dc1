package io.eigenstep.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.eigenstep.Backend;
import io.eigenstep.IntegrationException;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Tests {@link ForkJoinBackend}: which threads evaluate f, the lifetime of its pools, and the propagation of exceptions
 * from worker threads.
 */
@Timeout(60)
class ForkJoinBackendTest {
    private final Set<Thread> callers = ConcurrentHashMap.newKeySet();

    /**
     * A problem whose right-hand side records the calling thread, and is slow enough for the solver to evaluate it in
     * parallel.
     */
    private final Problem slow = Problem.of(
            (t, y, dy) -> {
                callers.add(Thread.currentThread());
                LockSupport.parkNanos(300_000);
                dy[0] = -y[0];
            },
            new double[] {1});

    private static double[] solve(Problem problem, Backend backend) {
        return Solver.builder().backend(backend).build().solve(problem, 0, 5).endState();
    }

    @Test
    void aProblemNotDeclaredThreadSafeStaysOnTheCallersThread() {
        solve(slow, ForkJoinBackend.withThreads(4));
        assertThat(callers).containsExactly(Thread.currentThread());
    }

    @Test
    void aThreadSafeProblemRunsOnTheCallersPoolWhichStaysOpen() {
        ForkJoinPool pool = new ForkJoinPool(2);
        solve(slow.withThreadSafe(true), ForkJoinBackend.using(pool));
        callers.remove(Thread.currentThread());
        assertThat(callers).isNotEmpty().allMatch(thread -> ((ForkJoinWorkerThread) thread).getPool() == pool);
        assertThat(pool.isShutdown()).isFalse();
        pool.shutdown();
    }

    @Test
    void theBackendsOwnThreadsEndWithTheRun() throws InterruptedException {
        solve(slow.withThreadSafe(true), ForkJoinBackend.withThreads(2));
        callers.remove(Thread.currentThread());
        assertThat(callers).hasSize(1);
        for (Thread thread : callers) {
            assertThat(((ForkJoinWorkerThread) thread).getPool().isTerminated()).isTrue();
            thread.join();
        }
    }

    @Test
    void aBusyOrClosedPoolDoesNotBlockTheRun() {
        Problem problem = slow.withThreadSafe(true);
        double[] expected = solve(problem, Backend.serial());
        ForkJoinPool pool = new ForkJoinPool(1);
        assertThat(pool.submit(() -> solve(problem, ForkJoinBackend.using(pool)))
                        .join())
                .containsExactly(expected);
        pool.shutdown();
        assertThat(solve(problem, ForkJoinBackend.using(pool))).containsExactly(expected);
    }

    @Test
    void anExceptionOnAnotherThreadArrivesAsTheCause() {
        Thread leader = Thread.currentThread();
        RuntimeException thrown = new ArithmeticException("on a helper");
        Problem problem = Problem.of(
                        (t, y, dy) -> {
                            if (Thread.currentThread() != leader) {
                                throw thrown;
                            }
                            slow.rightHandSide().evaluate(t, y, dy);
                        },
                        new double[] {1})
                .withThreadSafe(true);
        assertThatThrownBy(() -> solve(problem, ForkJoinBackend.withThreads(2)))
                .isInstanceOf(IntegrationException.class)
                .hasCause(thrown);
    }
}
