package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.expression.Operation;
import java.util.List;

/** A formula as it is written. Functions, sums and shifts give one term many meanings, so its names are still open. */
sealed interface Term {
    /** A number. */
    record Literal(double value) implements Term {}

    /** A name, as it is spelt. */
    record Name(String text) implements Term {}

    /** A function with its arguments. */
    record Call(String name, List<Term> arguments) implements Term {}

    /** A leading minus. */
    record Negative(Term operand) implements Term {}

    /** Operators of one level, which apply from the left. Side by side, they make no deep tree. */
    record Chain(Term first, List<Link> links) implements Term {}

    /** An operator and its right operand. */
    record Link(Operation operation, Term operand) {}

    /**
     * {@code if(condition)then(whenTrue)else(whenFalse)}.
     *
     * @param guardsShift whether a branch holds a shift, which may be out of range when the branch is not taken
     */
    record Conditional(Term condition, Term whenTrue, Term whenFalse, boolean guardsShift) implements Term {}

    /** {@code sum(from,to)of(body)}. */
    record Series(Term from, Term to, Term body) implements Term {}

    /** {@code shift(base,places)}. */
    record Shift(String base, Term places) implements Term {}
}
