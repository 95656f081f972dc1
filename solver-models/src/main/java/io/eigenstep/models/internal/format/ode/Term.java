package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.expression.Operation;
import java.util.List;

/**
 * The syntax tree of a formula in an .ode file. Names are left unresolved, because one tree can translate to many
 * expressions. The result depends on the function arguments, the summation index and the offsets of indexed references
 * ({@link Shift}).
 */
sealed interface Term {
    /** A numeric literal. */
    record Literal(double value) implements Term {}

    /** An unresolved name, as spelt in the file. */
    record Name(String text) implements Term {}

    /** A call of a built-in or user-defined function. */
    record Call(String name, List<Term> arguments) implements Term {}

    /** A unary minus applied to an operand. */
    record Negative(Term operand) implements Term {}

    /**
     * A sequence of left-associative operators of equal precedence. It is stored as a flat list, so that a long sum or
     * product does not form a deep tree.
     */
    record Chain(Term first, List<Link> links) implements Term {}

    /** One binary operator of a {@link Chain}, with its right operand. */
    record Link(Operation operation, Term operand) {}

    /**
     * The conditional {@code if(condition)then(whenTrue)else(whenFalse)}.
     *
     * @param guardsShift true if a branch contains an indexed reference ({@link Shift}), whose index may be out of
     *     range when that branch is not taken
     */
    record Conditional(Term condition, Term whenTrue, Term whenFalse, boolean guardsShift) implements Term {}

    /** The sum {@code sum(from,to)of(body)}, in which the index {@code i'} runs over the inclusive range. */
    record Series(Term from, Term to, Term body) implements Term {}

    /**
     * XPPAUT's indexed reference {@code shift(base,places)}. It denotes the symbol that is declared {@code places}
     * positions after {@code base}, counting only symbols of the same kind (variables, say, or parameters).
     */
    record Shift(String base, Term places) implements Term {}
}
