package io.eigenstep.internal.problem;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.work.Workers;

/**
 * Evaluates the right-hand side f at several points, on as many threads as f allows. If f can fill a range of
 * components, each thread takes one range at all points. That is nearly the range of its tiles in a {@link RowSweep},
 * so the vectors stay in its cache. Otherwise, if f is thread-safe, each thread takes whole points.
 */
final class RhsEvaluator {
    /** The smallest average length of a range. In shorter ones, the overhead of each call can double the cost of f. */
    private static final int MIN_RANGE = 128;

    private final OdeSystem system;
    private final Counters counters;

    /** The number of ranges into which the components are divided; 1 if f is evaluated as a whole. */
    private final int rangeCount;

    private final Workers.Batch byPoints;
    private final Workers.Batch byRanges;

    /** For each range, whether f was not finite in it at some point of the current call. */
    private final boolean[] hasNonFinite;

    // The arguments of the current call, passed to the batches in fields so that a call allocates nothing.
    private Evaluation[] evaluations = {};
    private int count;

    RhsEvaluator(OdeSystem system, Counters counters, Workers workers) {
        int size = system.size();
        this.system = system;
        this.counters = counters;
        this.rangeCount = system.isRanged() ? Math.max(1, Math.min(workers.parallelism(), size / MIN_RANGE)) : 1;
        this.hasNonFinite = new boolean[rangeCount];
        this.byPoints = (system.isThreadSafe() ? workers : workers.serial()).batch(this::evaluatePoint, size);
        this.byRanges = workers.batch(this::evaluateRange, size);
    }

    /** Performs the first {@code howMany} of the given evaluations, and counts the calls of f. */
    void evaluate(Evaluation[] wanted, int howMany) {
        evaluations = wanted;
        count = howMany;
        if (rangeCount == 1) {
            byPoints.run(howMany);
        } else {
            evaluateByRanges();
        }
        for (int k = 0; k < howMany; k++) {
            counters.rhsEvaluations += wanted[k].calls;
        }
    }

    private void evaluatePoint(int k) {
        Evaluation evaluation = evaluations[k];
        system.call(evaluation.time, evaluation.point, evaluation.rhs);
        checkResult(evaluation);
    }

    /** Records the outcome of a call of f, after repeating the call if {@link OdeSystem#retryClamped} can. */
    private void checkResult(Evaluation evaluation) {
        evaluation.calls = 1;
        evaluation.nonFiniteComponent = Vectors.firstNonFinite(evaluation.rhs);
        if (evaluation.nonFiniteComponent >= 0
                && system.retryClamped(evaluation.time, evaluation.point, evaluation.rhs)) {
            evaluation.calls = 2;
            evaluation.nonFiniteComponent = Vectors.firstNonFinite(evaluation.rhs);
        }
    }

    private void evaluateByRanges() {
        byRanges.run(rangeCount);
        boolean isFinite = !Vectors.any(hasNonFinite);
        for (int k = 0; k < count; k++) {
            if (isFinite) {
                evaluations[k].calls = 1;
                evaluations[k].nonFiniteComponent = -1;
            } else {
                checkResult(evaluations[k]);
            }
        }
    }

    private void evaluateRange(int range) {
        int from = rangeStart(range);
        int to = range + 1 == rangeCount ? system.size() : rangeStart(range + 1);
        boolean found = false;
        for (int k = 0; k < count; k++) {
            Evaluation evaluation = evaluations[k];
            system.call(evaluation.time, evaluation.point, evaluation.rhs, from, to);
            found |= Vectors.firstNonFinite(evaluation.rhs, from, to) >= 0;
        }
        hasNonFinite[range] = found;
    }

    private int rangeStart(int range) {
        return (int) ((long) range * system.size() / rangeCount) / RowSweep.ALIGNMENT * RowSweep.ALIGNMENT;
    }
}
