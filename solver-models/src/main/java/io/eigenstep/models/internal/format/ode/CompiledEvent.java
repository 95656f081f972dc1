package io.eigenstep.models.internal.format.ode;

import static io.eigenstep.models.internal.expression.Algebra.ZERO;
import static io.eigenstep.models.internal.expression.Algebra.apply;

import io.eigenstep.Event;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.util.List;

/** An event of sign 1 or −1, for any values of the parameters. */
@SuppressWarnings("ThreadLocalUsage") // The work space belongs to this event, and goes when it does.
final class CompiledEvent {
    private final String name;
    private final boolean rises;
    private final Expression condition;
    private final Tape tape;
    private final Assignments assignments;
    private final ThreadLocal<double[]> workSpace;

    CompiledEvent(GlobalStatement event, SymbolResolver resolver) {
        this.name = event.name();
        this.rises = event.sign() > 0;
        this.condition = resolver.translate(event.line(), event.condition());
        this.tape = resolver.record(event.line(), List.of(condition));
        this.assignments = Assignments.of(event, resolver);
        int length = tape.length();
        this.workSpace = ThreadLocal.withInitial(() -> new double[length]);
    }

    /** The formula whose switches on time are this event's. As stops, they keep a long step from passing over it. */
    Expression switches() {
        return condition.readsTime() ? apply(rises ? Operation.LESS : Operation.GREATER, condition, ZERO) : condition;
    }

    Event with(double[] parameters) {
        Event either = Event.when(name, (t, y) -> {
            double[] results = workSpace.get();
            tape.run(t, y, parameters, results);
            return results[tape.output(0)];
        });
        Event event = rises ? either.rising() : either.falling();
        return assignments.isEmpty() ? event : event.resetting((t, y) -> assignments.apply(t, y, parameters));
    }
}
