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

/** Tasks that are done in any order and collected in their own. One thread adds and collects, and works in between. */
final class OrderedExecutor<R> implements AutoCloseable {
    /** So far the other threads can get ahead of a slow task. */
    private static final int TASKS_PER_THREAD = 32;

    private final int threads;
    private final Deque<CompletableFuture<R>> results = new ArrayDeque<>();
    private final BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>();
    private final List<Thread> helpers = new ArrayList<>();
    private volatile boolean closed;

    OrderedExecutor(int threads) {
        this.threads = threads;
    }

    void add(Supplier<R> task) {
        results.add(CompletableFuture.supplyAsync(task, waiting::add));
        if (helpers.size() < Math.min(threads, results.size()) - 1) {
            Thread helper = new Thread(this::help, "eigenstep-sweep-" + (helpers.size() + 1));
            helper.start();
            helpers.add(helper);
        }
    }

    boolean isFull() {
        return results.size() >= (threads == 1 ? 1 : TASKS_PER_THREAD * threads);
    }

    boolean isEmpty() {
        return results.isEmpty();
    }

    /** The result of the oldest task, or what it has thrown. */
    R next() throws InterruptedException {
        CompletableFuture<R> oldest = results.remove();
        while (!oldest.isDone() && !Thread.currentThread().isInterrupted()) {
            Runnable task = waiting.poll();
            if (task == null) {
                break;
            }
            task.run();
        }
        // An interrupt may have cut short the task that this thread has just done.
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

    /** Only closing ends it. A task may leave an interrupt of its own behind. */
    private void help() {
        while (!closed) {
            try {
                waiting.take().run();
            } catch (InterruptedException wakeUp) {
                // The loop looks at the flag.
            }
        }
    }

    /** Drops what is left, and waits for the helpers to notice. */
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
