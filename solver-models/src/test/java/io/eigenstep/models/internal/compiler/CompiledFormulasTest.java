package io.eigenstep.models.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Tests on random formulas that the bytecode of {@link CompiledFormulas} agrees bit for bit with the interpreter in
 * {@link Tape}. Covers both generated loops and straight-line code.
 */
class CompiledFormulasTest {
    private static final int SIZE = 60;
    private static final List<Operation> OPERATIONS = Arrays.stream(Operation.values())
            .filter(operation -> operation.arity() > 0 && !operation.name().startsWith("BESSEL"))
            .toList();

    /**
     * Returns a random expression for the output with the index {@code row}. Generators with equal seeds give the same
     * expression structure for every index, so that the compiler can combine such outputs into a loop.
     */
    private static Expression formula(Random random, int depth, int row, List<Expression> earlier) {
        if (depth == 0 || random.nextInt(8) == 0) {
            return switch (random.nextInt(7)) {
                case 0 -> Algebra.TIME;
                case 1 -> Algebra.parameter(row % 3);
                case 2 -> Algebra.number(random.nextDouble() + row * random.nextInt(2));
                case 3 -> Algebra.state(row * row % SIZE);
                case 4 -> Algebra.state(SIZE - 1 - row);
                default -> earlier.get((row + random.nextInt(SIZE)) % earlier.size());
            };
        }
        Operation operation = random.nextBoolean()
                ? List.of(Operation.PLUS, Operation.MINUS, Operation.TIMES).get(random.nextInt(3))
                : OPERATIONS.get(random.nextInt(OPERATIONS.size()));
        Supplier<Expression> operand = () -> formula(random, depth - 1, row, earlier);
        return switch (operation.arity()) {
            case 1 -> Algebra.apply(operation, operand.get());
            case 2 -> Algebra.apply(operation, operand.get(), operand.get());
            default -> Algebra.choose(operand.get(), operand.get(), operand.get());
        };
    }

    @Property(tries = 200, seed = "7")
    void agreesWithTheTape(@ForAll long seed) {
        Random random = new Random(seed);
        List<Expression> outputs = new ArrayList<>();
        List<Expression> layer =
                IntStream.range(0, SIZE).mapToObj(Algebra::state).toList();
        for (int layers = 1 + random.nextInt(3); layers > 0; layers--) {
            long shape = random.nextLong();
            int shapes = 1 << random.nextInt(7);
            int depth = 1 + random.nextInt(7);
            List<Expression> earlier = layer;
            layer = IntStream.range(0, 1 + random.nextInt(SIZE))
                    .mapToObj(row -> formula(new Random(shape + 7919L * (row % shapes)), depth, row, earlier))
                    .toList();
            outputs.addAll(layers == 1 || random.nextBoolean() ? layer : List.of());
        }
        Tape tape = Tape.of(outputs);
        CompiledFormulas compiled = new CompiledFormulas(tape);
        double[] values = new double[outputs.size()];
        for (int trial = 0; trial < 2; trial++) {
            double[] parameters = random.doubles(3).toArray();
            double[] y = random.doubles(SIZE).toArray();
            compiled.with(parameters).evaluate(0.3, y, values);
            assertThat(values).isEqualTo(tape.evaluate(0.3, y, parameters));
        }
    }
}
