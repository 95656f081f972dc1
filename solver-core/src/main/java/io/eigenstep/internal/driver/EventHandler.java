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

/**
 * Handles the events of one run: calls the {@link RootFinder} to locate them, applies their state resets, and records
 * each firing. Simultaneous events fire in the order of declaration, as the public {@code Event} specifies.
 *
 * @param <R> the type of the record of one firing
 */
public final class EventHandler<R> {
    /**
     * Creates the record of one event firing. A factory is needed because the record is a public type that only the API
     * package can construct.
     */
    public interface RecordFactory<R> {
        R create(int eventIndex, double time, double[] stateBefore, double[] stateAfter);
    }

    private final ProblemDefinition problem;
    private final SolverComponents components;
    private final RootFinder rootFinder;
    private final RecordFactory<R> records;
    private final Runnable beforeReset;
    private List<R> latest = List.of();
    private boolean stopped;
    /** Whether an event has reset the state at the current time. */
    private boolean reset;

    /**
     * Creates the handler of a problem's events.
     *
     * @param beforeReset called before each reset of the state
     */
    public EventHandler(
            ProblemDefinition problem, SolverComponents components, RecordFactory<R> records, Runnable beforeReset) {
        List<EventDefinition> events = problem.events;
        this.problem = problem;
        this.components = components;
        this.records = records;
        this.beforeReset = beforeReset;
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

    /**
     * Returns the records of the events that fired at the current time of the run, in firing order. The list is empty
     * if none did.
     */
    public List<R> latest() {
        return latest;
    }

    /** Returns true if a terminal event fired at the current time. */
    public boolean hasStopped() {
        return stopped;
    }

    /**
     * Returns true if the method must restart, because an event at the current time was terminal or reset the state.
     */
    public boolean hasInterrupted() {
        return stopped || reset;
    }

    /**
     * Initializes event detection at an initial or restart state supplied by the caller. No event fires at that state.
     */
    public void initialize(double time, double[] state) {
        clearFirings();
        if (!problem.events.isEmpty()) {
            rootFinder.initialize(time, state);
        }
    }

    /**
     * Discards the records of the events that fired at the current time, and searches the last step from {@code from}
     * to {@code to} for the next events.
     *
     * @param isTarget whether {@code to} is the caller's target time, at which the run may end
     * @return the first time at which an event is due, or {@code to} if there is none
     */
    public double next(double from, double to, boolean isTarget) {
        clearFirings();
        return problem.events.isEmpty() ? to : rootFinder.next(from, to, isTarget);
    }

    /**
     * Searches for an event in the part of the last step that lies between the current time t and the next double after
     * t. Such an event occurs, for example, when a reset cuts off a spike just before the solution would blow up. The
     * crossing is located by bisection in the time elapsed since the last restart, which has a finer resolution than t.
     *
     * @param nextTime the next double after the current time, at which any event found is reported
     * @param from the elapsed time at which the search begins
     * @param state the current state, which is overwritten with the state at the crossing if one is found
     * @return true if an event was found and is due at {@code nextTime}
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
        clearFirings();
        rootFinder.jump(nextTime, state, new BitSet());
        return true;
    }

    private boolean firesAt(double time, double elapsed, double[] point) {
        components.stepper().interpolate(elapsed, point);
        components.run().system().clampNegativesToZero(point);
        return rootFinder.firesAt(time, point);
    }

    private void clearFirings() {
        latest = List.of();
        stopped = false;
        reset = false;
    }

    /**
     * Fires the events that are due at the time returned by {@link #next}, and applies their resets to {@code state} in
     * place. An event whose function is moved across zero by those resets fires too, but no event fires twice at one
     * time.
     */
    public void fire(double time, double[] state) {
        if (rootFinder.due().isEmpty()) {
            return;
        }
        List<R> fired = new ArrayList<>();
        BitSet alreadyFired = new BitSet();
        double[] now = state.clone();
        while (!rootFinder.due().isEmpty()) {
            alreadyFired.or(rootFinder.due());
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
            rootFinder.jump(time, now, alreadyFired);
        }
        Vectors.copy(now, state);
        components.run().counters().events += fired.size();
        latest = List.copyOf(fired);
    }

    /**
     * Returns a copy of the state with an event's reset applied and the result made consistent. A failure is attributed
     * to the event with the given index.
     */
    private double[] apply(Event.Reset change, int index, double time, double[] before) {
        double[] after = before.clone();
        reset = true;
        beforeReset.run();
        try {
            change.apply(time, after);
        } catch (Exception e) {
            throw StepFailureException.inUserCode(e).inEvent(index);
        }
        try {
            components.makeConsistent(time, after);
        } catch (StepFailureException failure) {
            throw failure.inEvent(index);
        }
        return after;
    }
}
