package io.eigenstep.models.internal.format.net;

import static io.eigenstep.models.internal.expression.Algebra.ZERO;
import static io.eigenstep.models.internal.expression.Algebra.apply;
import static io.eigenstep.models.internal.expression.Algebra.divide;
import static io.eigenstep.models.internal.expression.Algebra.minus;
import static io.eigenstep.models.internal.expression.Algebra.number;
import static io.eigenstep.models.internal.expression.Algebra.plus;
import static io.eigenstep.models.internal.expression.Algebra.power;
import static io.eigenstep.models.internal.expression.Algebra.times;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.text.Cursor;
import io.eigenstep.models.internal.text.ModelInputException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses the rate law of a reaction, with the semantics of BioNetGen's simulator. The syntax is {@code [s*]name} for
 * mass action with a named rate constant, or {@code [s*]Type p1 p2 ...}. Here s is an optional numeric factor, and p1,
 * p2, ... are the constants of the law. The type is Ele (elementary mass action), Sat (saturation), Hill or MM
 * (Michaelis–Menten).
 */
final class RateLaw {
    private static final int FIRST_FIELD = 2;
    private static final Pattern TYPED =
            Pattern.compile("(?:(?<factor>" + Cursor.NUMBER + ") ?\\* ?)?(?<type>\\w+) (?<rest>[\\p{L}_0-9.].*)");

    /** The value of {@link Reaction#signs} for a rate law that cannot guarantee non-negative amounts. */
    private static final List<Expression> UNKNOWN_SIGN = List.of(number(-1));

    private final NetFile.Entry entry;
    private final Scope scope;
    private final List<Integer> reactants;
    private final Stoichiometry changes;

    RateLaw(NetFile.Entry entry, Scope scope, List<Integer> reactants, Stoichiometry changes) {
        this.entry = entry;
        this.scope = scope;
        this.reactants = reactants;
        this.changes = changes;
    }

    Reaction read() {
        String law = entry.rest(FIRST_FIELD, "rate law");
        if (law.indexOf(' ') >= 0) {
            Matcher typed = TYPED.matcher(law);
            if (typed.matches()) {
                return readTyped(typed);
            }
        }
        Expression constant = value(law);
        return new Reaction(constant, reactants, changes, constant.isConstant() ? List.of(constant) : UNKNOWN_SIGN);
    }

    /** Builds the reaction for a rate law that names its type, given a successful match of {@link #TYPED}. */
    private Reaction readTyped(Matcher typed) {
        Expression factor = value(typed.group("factor") == null ? "1" : typed.group("factor"));
        String type = typed.group("type");
        if (!List.of("Ele", "Sat", "Hill", "MM").contains(type)) {
            throw entry.error(
                    "the rate law " + ModelInputException.quote(type) + " is not supported; Ele, Sat, Hill and MM are");
        }
        List<Expression> values = List.of(typed.group("rest").split(" ")).stream()
                .map(this::value)
                .toList();
        Expression scale = times(factor, values.get(0));
        List<Expression> signs = signs(values, true);
        return switch (type) {
            case "Sat" -> saturating(scale, values);
            case "Hill" -> {
                require(values.size() == 3 && !reactants.isEmpty(), "Hill takes three constants and a reactant");
                Expression rate = times(scale, hillFunction(values.get(1), values.get(2)));

                yield new Reaction(
                        rate,
                        reactants.subList(1, reactants.size()),
                        changes,
                        signs(values, !values.get(2).is(0)));
            }
            case "MM" -> {
                require(values.size() == 2 && reactants.size() == 2, "MM takes two constants and two reactants");
                yield new Reaction(times(scale, complex(values.get(1))), List.of(), changes, signs);
            }
            default -> {
                require(values.size() == 1, "Ele takes one constant");
                yield new Reaction(scale, reactants, changes, signs);
            }
        };
    }

    /**
     * Builds the reaction for BioNetGen's saturation rate law {@code Sat k K1 ... Km}, with rate constant k and
     * half-saturation constants Kᵢ. For reactant amounts x₁, …, xₙ, the rate is k x₁ ⋯ xₙ / ((K₁ + x₁) ⋯ (Kₘ + xₘ)). If
     * no Kᵢ is given, the rate is the constant k.
     */
    private Reaction saturating(Expression scale, List<Expression> values) {
        List<Expression> halfSaturations = values.subList(1, values.size());
        require(halfSaturations.size() <= reactants.size(), "Sat has more saturation constants than reactants");
        if (halfSaturations.isEmpty()) {
            return new Reaction(scale, List.of(), changes, signs(values, reactants.isEmpty()));
        }
        Expression coefficient = scale;
        for (int k = 0; k < halfSaturations.size(); k++) {
            coefficient = divide(coefficient, plus(halfSaturations.get(k), amount(k)));
        }
        return new Reaction(coefficient, reactants, changes, signs(values, true));
    }

    /**
     * Returns the Hill function xᵖ/(Kᵖ + xᵖ), where x is the amount of the first reactant, K the half-saturation
     * constant and p the exponent. It is computed from the smaller of x/K and K/x, so that the powers do not underflow
     * or overflow merely because of the units of x and K.
     */
    private Expression hillFunction(Expression half, Expression exponent) {
        Expression low = power(divide(amount(0), half), exponent);
        Expression high = power(divide(half, amount(0)), exponent);
        return Algebra.choose(
                apply(Operation.SEAM, amount(0), half),
                divide(Algebra.ONE, plus(Algebra.ONE, high)),
                divide(low, plus(Algebra.ONE, low)));
    }

    /**
     * Returns the amount C of enzyme-substrate complex in the Michaelis–Menten rate law. Let S and E be the total
     * amounts of substrate and enzyme, and Km the Michaelis constant. Then C = E·F/(Km + F), where F = S − C is the
     * free substrate. C is computed as the smaller root of C² − (S + E + Km) C + S E = 0, in a form that avoids
     * cancellation.
     */
    private Expression complex(Expression michaelis) {
        Expression total = plus(amount(0), amount(1));
        Expression excess = minus(amount(0), amount(1));
        Expression discriminant =
                plus(times(excess, excess), times(michaelis, plus(michaelis, times(number(2), total))));
        Expression denominator = Algebra.sum(List.of(total, michaelis, apply(Operation.SQRT, discriminant)));
        Expression root = divide(times(number(2), times(amount(0), amount(1))), denominator);
        return Algebra.choose(apply(Operation.EQUAL, denominator, ZERO), ZERO, root);
    }

    private Expression amount(int reactant) {
        return Algebra.state(reactants.get(reactant));
    }

    private Expression value(String text) {
        Expression value = scope.rate(entry, text);
        if (value.isNumber() && !Double.isFinite(value.value())) {
            throw entry.error("the rate constant " + ModelInputException.quote(text) + " is " + value.value());
        }
        return value;
    }

    /**
     * Returns the constants whose non-negativity guarantees that the reaction keeps the species amounts non-negative.
     * These are normally the given values of the rate law.
     *
     * <p>If no guarantee is possible, the result is the single constant −1, which always fails the check. That happens
     * if {@code vanishes} is false, or if a value depends on time or the state and so has an unknown sign.
     *
     * @param vanishes whether the rate is zero whenever a reactant is zero
     */
    private static List<Expression> signs(List<Expression> values, boolean vanishes) {
        return vanishes && values.stream().allMatch(Expression::isConstant) ? values : UNKNOWN_SIGN;
    }

    private void require(boolean condition, String reason) {
        if (!condition) {
            throw entry.error(reason);
        }
    }
}
