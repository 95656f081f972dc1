package io.eigenstep.models.internal.signs;

import io.eigenstep.Problem;
import io.eigenstep.RightHandSide;
import io.eigenstep.models.internal.compiler.CompiledFormulas;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import io.eigenstep.models.internal.switches.Interval;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Proves which components of y′ = f(t, y) keep the sign of their initial value, and finds those among them that can
 * multiply themselves. It also finds the denominators that may change sign. Thread-safe.
 *
 * <p>A set of components keep their signs for t ≥ 0 if each fᵢ at yᵢ = 0 cannot point across zero, for any values of
 * the set's other members on their own sides and any values of the remaining components. The analysis starts from all
 * components, and removes those that fail until none does. A member can multiply itself if ∂fᵢ/∂yᵢ at yᵢ = 0 can be
 * positive. The results reach the solver as hints, which remain safe if an event or a backward run voids the proof.
 */
public final class SignAnalysis {
    /**
     * The largest number of instructions that the preparation visits, and that the proof for one set of parameters
     * evaluates. A model that needs more gets no hints, and relies on the solver's own tests.
     */
    private static final int MAX_WORK = 1_000_000;

    private final Tape tape;

    /** The index in the state of the component whose derivative is each output of the tape. */
    private final int[] components;

    /**
     * For each output, the positions on the tape of the instructions that lead from its own component to it, in
     * ascending order. Empty if the model is too large for the analysis.
     */
    private final int[][] paths;

    /** The positions on the tape of the denominators that depend on the state. */
    private final int[] divisors;

    /** Computes the {@link #divisors}; null until some problem needs them. */
    private volatile @Nullable CompiledFormulas compiledDivisors;

    /**
     * Prepares the analysis of a model.
     *
     * @param derivatives the right-hand side of each differential component, by its index in the state
     * @param constraints the residuals of the algebraic equations
     */
    public SignAnalysis(Map<Integer, Expression> derivatives, List<Expression> constraints) {
        this.components =
                derivatives.keySet().stream().mapToInt(i -> i).sorted().toArray();
        this.tape = Tape.of(Stream.concat(Arrays.stream(components).mapToObj(derivatives::get), constraints.stream())
                .toList());
        this.paths = findPaths();
        this.divisors = IntStream.range(0, tape.length())
                .filter(position -> tape.step(position).operation() == Operation.DIVIDE)
                .map(position -> tape.step(position).second())
                .filter(position -> tape.formula(position).readsState())
                .distinct()
                .toArray();
    }

    private int[][] findPaths() {
        int[][] found = new int[components.length][];
        int[] visitedBy = new int[tape.length()];
        int[] reachedBy = new int[tape.length()];
        int[] cone = new int[tape.length()];
        long work = 0;
        for (int k = 0; k < components.length; k++) {
            int size = listOperands(k, visitedBy, cone);
            work += size;
            if (work > MAX_WORK) {
                return new int[0][];
            }
            Arrays.sort(cone, 0, size);
            int count = 0;
            for (int next = 0; next < size; next++) {
                Tape.Step step = tape.step(cone[next]);
                boolean isReached = step.operation() == Operation.STATE && step.index() == components[k];
                for (int operand = 0; operand < step.operation().arity(); operand++) {
                    isReached |= reachedBy[step.operand(operand)] == k + 1;
                }
                if (isReached) {
                    reachedBy[cone[next]] = k + 1;
                    cone[count++] = cone[next];
                }
            }
            found[k] = Arrays.copyOf(cone, count);
        }
        return found;
    }

    /**
     * Writes into {@code cone} the positions of all instructions on which the k-th output depends, and returns their
     * number. Marks them with k + 1 in {@code visitedBy}.
     */
    private int listOperands(int k, int[] visitedBy, int[] cone) {
        int size = 0;
        cone[size++] = tape.output(k);
        for (int next = 0; next < size; next++) {
            Tape.Step step = tape.step(cone[next]);
            for (int operand = 0; operand < step.operation().arity(); operand++) {
                if (visitedBy[step.operand(operand)] != k + 1) {
                    visitedBy[step.operand(operand)] = k + 1;
                    cone[size++] = step.operand(operand);
                }
            }
        }
        return size;
    }

    /** Returns a copy of the problem with the hints that hold for its initial state and the given parameter values. */
    public Problem addHintsTo(Problem problem, double... parameters) {
        double[] start = problem.initialState();
        Interval[] ranges = new Interval[start.length];
        Arrays.fill(ranges, Enclosure.ANY);
        BitSet members = new BitSet();
        for (int k = 0; k < paths.length; k++) {
            members.set(k);
            ranges[components[k]] = start[components[k]] < 0 ? Enclosure.NEGATIVE : Enclosure.POSITIVE;
        }
        Enclosure[] bounds = new Enclosure[tape.length()];
        for (long work = tape.length(); work < MAX_WORK; work += 2L * tape.length()) {
            for (int position = 0; position < bounds.length; position++) {
                bounds[position] = enclose(tape.step(position), bounds, ranges, parameters);
            }
            int before = members.cardinality();
            IntStream.Builder amplifying = IntStream.builder();
            for (int k = members.nextSetBit(0); k >= 0; k = members.nextSetBit(k + 1)) {
                int i = components[k];
                Enclosure atZero = encloseAtZero(k, start[i] < 0 ? -1 : 1, bounds);
                if (start[i] < 0 ? atZero.value().high() > 0 : atZero.value().low() < 0) {
                    members.clear(k);
                    ranges[i] = Enclosure.ANY;
                } else if (start[i] < 0
                        ? atZero.slope().low() < 0
                        : atZero.slope().high() > 0) {
                    amplifying.add(i);
                }
            }
            if (members.cardinality() == before) {
                return withDenominators(problem, bounds, parameters)
                        .withSignPreserving(
                                members.stream().map(k -> components[k]).toArray())
                        .withSelfAmplifying(amplifying.build().toArray());
            }
        }
        return problem;
    }

    /** Declares the denominators whose bounds allow both signs, so that the solver does not step across their poles. */
    private Problem withDenominators(Problem problem, Enclosure[] bounds, double[] parameters) {
        int[] safe = IntStream.range(0, divisors.length)
                .filter(k -> bounds[divisors[k]].value().low() >= 0
                        || bounds[divisors[k]].value().high() <= 0)
                .toArray();
        if (safe.length == divisors.length) {
            return problem;
        }
        CompiledFormulas compiled = compiledDivisors;
        if (compiled == null) {
            compiled = new CompiledFormulas(
                    Tape.of(Arrays.stream(divisors).mapToObj(tape::formula).toList()));
            compiledDivisors = compiled;
        }
        RightHandSide all = compiled.with(parameters);
        return problem.withDenominators(divisors.length, (t, y, values) -> {
            all.evaluate(t, y, values);
            for (int k : safe) {
                values[k] = 1;
            }
        });
    }

    /**
     * Returns the bounds of the k-th output with its own component at zero, which it leaves towards the given side, +1
     * or −1. The array {@code bounds} is restored.
     */
    private Enclosure encloseAtZero(int k, int side, Enclosure[] bounds) {
        int[] path = paths[k];
        Enclosure[] saved = new Enclosure[path.length];
        for (int next = 0; next < path.length; next++) {
            Tape.Step step = tape.step(path[next]);
            saved[next] = bounds[path[next]];
            bounds[path[next]] = step.operation() == Operation.STATE
                    ? new Enclosure(Enclosure.ZERO, Interval.point(side))
                    : combine(step, bounds);
        }
        Enclosure result = bounds[tape.output(k)];
        for (int next = 0; next < path.length; next++) {
            bounds[path[next]] = saved[next];
        }
        return result;
    }

    private static Enclosure enclose(Tape.Step step, Enclosure[] bounds, Interval[] ranges, double[] parameters) {
        return switch (step.operation()) {
            case NUMBER -> Enclosure.constant(Interval.point(step.value()));
            case PARAMETER -> Enclosure.constant(Interval.point(parameters[step.index()]));
            case TIME -> Enclosure.constant(Enclosure.POSITIVE);
            case STATE -> Enclosure.constant(ranges[step.index()]);
            default -> combine(step, bounds);
        };
    }

    private static Enclosure combine(Tape.Step step, Enclosure[] bounds) {
        return step.operation() == Operation.TIMES && step.first() == step.second()
                ? bounds[step.first()].square()
                : Enclosure.of(step.operation(), bounds[step.first()], bounds[step.second()], bounds[step.third()]);
    }
}
