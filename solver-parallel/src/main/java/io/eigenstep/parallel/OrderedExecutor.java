package io.eigenstep.parallel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Supplier;

/**
 * Runs tasks on several threads and returns their results in submission order. A single thread submits the tasks and
 * collects the results, and it runs queued tasks itself while it waits.
 */
final class OrderedExecutor<R> implements AutoCloseable {
    /**
     * Maximum number of tasks per thread that have been submitted but whose results have not been collected. It bounds
     * the memory held by results, and thus how far the other threads can run ahead of a slow task. With a single
     * thread, the limit is one task instead.
     */
    private static final int TASKS_PER_THREAD = 32;

    private final int threads;
    private final Deque<CompletableFuture<R>> results = new ArrayDeque<>();
    private final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
    private final List<Thread> helpers = new ArrayList<>();
    private volatile boolean closed;

    OrderedExecutor(int threads) {
        this.threads = threads;
    }

    /**
     * Queues a task. Another worker thread is started, up to the thread limit, if the tasks whose results are still to
     * be collected outnumber the threads, including the caller.
     */
    void add(Supplier<R> task) {
        results.add(CompletableFuture.supplyAsync(task, queue::add));
        if (helpers.size() < Math.min(threads, results.size()) - 1) {
            Thread helper = new Thread(this::workerLoop, "eigenstep-sweep-" + (helpers.size() + 1));
            helper.start();
            helpers.add(helper);
        }
    }

    /** Returns true if the caller should collect a result with {@link #next} before it adds another task. */
    boolean isFull() {
        return results.size() >= (threads == 1 ? 1 : TASKS_PER_THREAD * threads);
    }

    boolean isEmpty() {
        return results.isEmpty();
    }

    /**
     * Returns the result of the oldest uncollected task, or rethrows that task's exception. Until the result is ready,
     * the calling thread runs queued tasks.
     */
    R next() throws InterruptedException {
        CompletableFuture<R> oldest = results.remove();
        while (!oldest.isDone() && !Thread.currentThread().isInterrupted()) {
            Runnable task = queue.poll();
            if (task == null) {
                break;
            }
            task.run();
        }
        // This thread may just have run a task itself, and an interrupt may have aborted that task. Check for an
        // interrupt first, so that the result of an aborted task is never returned.
        if (Thread.interrupted()) {
            throw new InterruptedException("the sweep was interrupted");
        }
        try {
            return oldest.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException fault ? fault : new IllegalStateException(e);
        }
    }

    /**
     * Runs queued tasks on a worker thread until the executor is closed. An interrupt alone does not end the loop,
     * because a task may leave the thread's interrupt flag set.
     */
    private void workerLoop() {
        while (!closed) {
            try {
                queue.take().run();
            } catch (InterruptedException wakeUp) {
                // Ignore the interrupt: the loop condition checks whether the executor is closed.
            }
        }
    }

    /** Abandons the queued tasks, interrupts the worker threads and waits for them to terminate. */
    @Override
    public void close() {
        closed = true;
        helpers.forEach(Thread::interrupt);
        boolean interrupted = false;
        for (Thread helper : helpers) {
            while (helper.isAlive()) {
                try {
                    helper.join();
                } catch (InterruptedException again) {
                    interrupted = true;
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
