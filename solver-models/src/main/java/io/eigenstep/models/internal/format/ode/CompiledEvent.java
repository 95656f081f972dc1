package io.eigenstep.models.internal.format.ode;

import static io.eigenstep.models.internal.expression.Algebra.ZERO;
import static io.eigenstep.models.internal.expression.Algebra.apply;

import io.eigenstep.Event;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.util.List;

/**
 * An XPPAUT {@code global} event that triggers on a rising (sign 1) or falling (sign −1) zero crossing of its
 * condition. It is translated once, and can be bound to any parameter values.
 */
@SuppressWarnings("ThreadLocalUsage") // The per-thread array does not refer to this instance, so cannot keep it alive.
final class CompiledEvent {
    private final String name;
    private final boolean rises;
    private final Expression condition;
    private final Tape tape;
    private final Assignments assignments;
    private final ThreadLocal<double[]> workspace;

    CompiledEvent(GlobalStatement event, SymbolResolver resolver) {
        this.name = event.name();
        this.rises = event.sign() > 0;
        this.condition = resolver.translate(event.line(), event.condition());
        this.tape = resolver.record(event.line(), List.of(condition));
        this.assignments = Assignments.of(event, resolver);
        int length = tape.length();
        this.workspace = ThreadLocal.withInitial(() -> new double[length]);
    }

    /**
     * Returns the expression that the breakpoint search should examine for this event. If the event's condition depends
     * on time, the result is the comparison of the condition with zero. A zero crossing at a predictable time then
     * becomes a breakpoint, so that a long step cannot skip the event. If the condition does not depend on time, the
     * result is the condition itself.
     */
    Expression switches() {
        return condition.readsTime() ? apply(rises ? Operation.LESS : Operation.GREATER, condition, ZERO) : condition;
    }

    /** Returns the solver event for the given parameter values. */
    Event with(double[] parameters) {
        Event either = Event.when(name, (t, y) -> {
            double[] results = workspace.get();
            tape.run(t, y, parameters, results);
            return results[tape.output(0)];
        });
        Event event = rises ? either.rising() : either.falling();
        return assignments.isEmpty() ? event : event.resetting((t, y) -> assignments.apply(t, y, parameters));
    }
}
