package io.eigenstep.internal.driver;

import io.eigenstep.Event;
import io.eigenstep.internal.event.EventState;
import io.eigenstep.internal.event.RootFinder;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.EventDefinition;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Carries out the events of one run, in the order that {@code Event} promises. */
public final class EventHandler<R> {
    /** Creates the record of one firing, which is a public type that only the API package can construct. */
    public interface RecordFactory<R> {
        R create(int eventIndex, double time, double[] stateBefore, double[] stateAfter);
    }

    private final ProblemDefinition problem;
    private final SolverComponents components;
    private final RootFinder rootFinder;
    private final RecordFactory<R> records;
    private List<R> latest = List.of();
    private boolean stopped;
    private boolean reset;

    public EventHandler(ProblemDefinition problem, SolverComponents components, RecordFactory<R> records) {
        List<EventDefinition> events = problem.events;
        this.problem = problem;
        this.components = components;
        this.records = records;
        this.rootFinder = new RootFinder(
                IntStream.range(0, events.size())
                        .mapToObj(i -> new EventState(
                                i,
                                events.get(i).condition()::evaluate,
                                events.get(i).direction(),
                                events.get(i).interrupts()))
                        .toList(),
                events.isEmpty() ? 0 : problem.size(),
                components);
    }

    /** Those that have fired at the time that the run stands at. */
    public List<R> latest() {
        return latest;
    }

    /** Whether one of those stops the run. */
    public boolean hasStopped() {
        return stopped;
    }

    /** Whether the method must start afresh after them. */
    public boolean hasInterrupted() {
        return stopped || reset;
    }

    /** Takes a state of the caller's, at which nothing fires. */
    public void settle(double time, double[] state) {
        forget();
        if (!problem.events.isEmpty()) {
            rootFinder.settle(time, state);
        }
    }

    /** Leaves the present time, and returns that of the next events, or {@code to} if there are none before. */
    public double next(double from, double to, boolean isTarget) {
        forget();
        return problem.events.isEmpty() ? to : rootFinder.next(from, to, isTarget);
    }

    /**
     * Looks for an event in a stretch of the last step that lies short of the next double of time, as when a spike
     * is cut off just before it would blow up. If there is one, it is due at that double, and the state is set for it.
     *
     * @param from where the stretch begins, in elapsed time
     */
    public boolean isDueBefore(double nextTime, double from, double[] state) {
        double before = from;
        double after = components.stepper().elapsed();
        double[] point = state.clone();
        if (!firesAt(nextTime, after, point)) {
            return false;
        }
        for (int halving = 0; halving < Double.SIZE; halving++) {
            double middle = before + (after - before) / 2;
            if (firesAt(nextTime, middle, point)) {
                after = middle;
            } else {
                before = middle;
            }
        }
        firesAt(nextTime, after, state);
        forget();
        rootFinder.jump(nextTime, state, new BitSet());
        return true;
    }

    private boolean firesAt(double time, double elapsed, double[] point) {
        components.stepper().interpolate(elapsed, point);
        components.run().system().raiseToZero(point);
        return rootFinder.firesAt(time, point);
    }

    private void forget() {
        latest = List.of();
        stopped = false;
        reset = false;
    }

    /** Fires what is due at the time that {@link #next} has returned, and updates the state. */
    public void fire(double time, double[] state) {
        if (rootFinder.due().isEmpty()) {
            return;
        }
        List<R> fired = new ArrayList<>();
        BitSet spent = new BitSet();
        double[] now = state.clone();
        while (!rootFinder.due().isEmpty()) {
            spent.or(rootFinder.due());
            for (int index : rootFinder.due().stream().toArray()) {
                EventDefinition event = problem.events.get(index);
                Event.Reset change = event.reset();
                double[] before = now;
                now = change == null ? before : apply(change, index, time, before);
                stopped |= event.terminal();
                fired.add(records.create(index, time, before, now));
            }
            if (!hasInterrupted()) {
                break;
            }
            rootFinder.jump(time, now, spent);
        }
        Vectors.copy(now, state);
        components.run().counters().events += fired.size();
        latest = List.copyOf(fired);
    }

    private double[] apply(Event.Reset change, int index, double time, double[] before) {
        double[] after = before.clone();
        reset = true;
        try {
            change.apply(time, after);
        } catch (Exception e) {
            throw StepFailureException.inUserCode(e).inEvent(index);
        }
        try {
            components.admit(time, after);
        } catch (StepFailureException failure) {
            throw failure.inEvent(index);
        }
        return after;
    }
}
