package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests the values and breakpoints of a {@link TimeTable}, and runs that it forces, against exact integrals. */
class TimeTableTest {
    private static double[] of(double... values) {
        return values;
    }

    private static double[] grid(int count, double spacing) {
        return IntStream.range(0, count).mapToDouble(k -> k * spacing).toArray();
    }

    static List<Method> methods() {
        return Method.all().stream()
                .filter(method -> !method.equals(Method.contractive()))
                .toList();
    }

    @Test
    void valuesAtBetweenAndOutsideTheRows() {
        double[] times = of(-0.0, 2, 3);
        double[] values = of(0.1, 0.7, -1);
        TimeTable held = TimeTable.held(times, values);
        TimeTable linear = TimeTable.linear(times, values);
        Arrays.fill(times, 9);
        Arrays.fill(values, 9);
        assertThat(DoubleStream.of(-5, -0.0, 0, Math.nextDown(2.0), 2, 3, 1e300).map(held::at))
                .containsExactly(0.1, 0.1, 0.1, 0.1, 0.7, -1.0, -1.0);
        assertThat(DoubleStream.of(Double.NEGATIVE_INFINITY, 0, 2, 3, 4).map(linear::at))
                .containsExactly(0.1, 0.1, 0.7, -1.0, -1.0);
        assertThat(linear.at(0.5)).isCloseTo(0.25, within(1e-16));
        assertThat(held.at(Double.NaN)).isNaN();
        assertThat(linear.at(Double.NaN)).isNaN();
        assertThat(TimeTable.linear(of(1), of(4)).at(7)).isEqualTo(4);
    }

    @Test
    void invalidRowsAreRejectedWithTheirIndex() {
        assertRejected(of(), of(), "no rows");
        assertRejected(of(0, 1), of(0), "2 times but 1 values");
        assertRejected(of(0, 2, 1), of(0, 0, 0), "times[2] is 1.0 after 2.0");
        assertRejected(of(-0.0, 0), of(0, 1), "times[1] repeats");
        assertRejected(of(0, Double.POSITIVE_INFINITY), of(0, 0), "times[1] is Infinity");
        assertRejected(of(0, 1), of(Double.NaN, 0), "values[0] is NaN");
        assertRejected(of(0, 1), of(-1e308, 1e308), "too far apart");
    }

    private static void assertRejected(double[] times, double[] values, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TimeTable.linear(times, values))
                .withMessageContaining(message);
    }

    @Test
    void onlyChangesAreBreakpoints() {
        assertThat(TimeTable.held(grid(6, 1), of(1, 1, 2, 2, 2, 0)).breakpoints())
                .containsExactly(2, 5);
        assertThat(TimeTable.linear(grid(7, 1), of(0, 0, 0, 1, 2, 3, 3)).breakpoints())
                .containsExactly(2, 5);
        assertThat(TimeTable.linear(of(1), of(4)).breakpoints()).isEmpty();
        double[] times = Arrays.stream(grid(100_000, 0.1)).map(t -> t + 1.7e9).toArray();
        assertThat(TimeTable.linear(times, grid(100_000, 0.37)).breakpoints()).containsExactly(1.7e9, times[99_999]);
        assertThat(TimeTable.linear(grid(5, 1), of(1, 1, 1 + 1e-12, 1, 1)).breakpoints())
                .containsExactly(1, 2, 3);
        double[] adjacent = DoubleStream.iterate(1, Math::nextUp).limit(4).toArray();
        assertThat(TimeTable.linear(adjacent, of(0, 0, 1, 1)).breakpoints()).containsExactly(adjacent[1], adjacent[2]);
    }

    /** The store and the runoff add up to the initial 10 mm plus the 50 mm of rain that fall on four days. */
    @ParameterizedTest
    @MethodSource("methods")
    void noStormOfADryYearIsLost(Method method) {
        double[] daily = new double[366];
        daily[100] = 20;
        daily[200] = 15;
        daily[201] = 5;
        daily[300] = 10;
        Solver solver = Solver.builder().method(method).build();
        for (TimeTable rain : List.of(TimeTable.linear(grid(366, 1), daily), TimeTable.held(grid(366, 1), daily))) {
            for (int sign : new int[] {1, -1}) {
                RightHandSide f = (t, y, dydt) -> {
                    dydt[0] = sign * (rain.at(t) - y[0]);
                    dydt[1] = sign * y[0];
                };
                double start = sign > 0 ? 0 : 365;
                Solution solution = solver.solveAt(Problem.of(f, of(10, 0)).withInputs(rain), start, 365 - start);
                assertThat(Arrays.stream(solution.endState()).sum()).isCloseTo(60, within(1e-3));
                assertThat(solution.statistics().steps()).isLessThan(method.equals(Method.oneLeg()) ? 30_000 : 4000);
            }
        }
    }

    @Test
    void inputsAddToOtherBreakpointsInAnyOrder() {
        TimeTable first = TimeTable.held(of(0, 10, 10.5), of(0, 2, 0));
        TimeTable second = TimeTable.linear(of(50, 50.5, 51), of(0, 4, 0));
        RightHandSide f = (t, y, dydt) -> dydt[0] = first.at(t) + second.at(t) + (t > 80 && t < 81 ? 4 : 0);
        Problem bare = Problem.of(f, of(1));
        for (Problem problem : List.of(
                bare.withStops(80, 81).withInputs(first, second),
                bare.withInputs(second).withInputs().withInputs(first).withStops(80, 81))) {
            Solution solution = Solver.builder().build().solve(problem, 0, 1000);
            assertThat(solution.times()).contains(10, 10.5, 50, 50.5, 51, 80, 81);
            assertThat(solution.endState()[0]).isCloseTo(8, within(1e-5));
        }
    }

    @Test
    void anAlgebraicComponentFollowsAHeldTable() {
        TimeTable voltage = TimeTable.held(of(0, 5, 6), of(0, 3, 0));
        RightHandSide f = (t, y, dydt) -> {
            dydt[0] = y[1];
            dydt[1] = voltage.at(t) - y[1];
        };
        Problem problem = Problem.of(f, of(1, 0)).withDiagonalMassMatrix(1, 0).withInputs(voltage);
        assertThat(Solver.builder().build().solveAt(problem, 0, 100).endState())
                .containsExactly(of(4, 0), within(1e-6));
    }

    @Test
    void aLongTableCostsStepsOnlyWhereItChangesAndALookupAllocatesNothing() {
        double[] values = new double[100_000];
        Arrays.setAll(values, k -> k % 1000 == 500 ? 3 : 0);
        TimeTable table = TimeTable.linear(grid(values.length, 1), values);
        Problem problem =
                Problem.of((t, y, dydt) -> dydt[0] = table.at(t), of(1)).withInputs(table);
        Solution solution = Solver.builder().build().solveAt(problem, 0, 1e5);
        assertThat(solution.endState()[0]).isCloseTo(301, within(1e-2));
        assertThat(solution.statistics().steps()).isLessThan(5000);

        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        double sum = 0;
        for (int k = 0; k < values.length; k++) {
            sum += table.at(k + 0.5);
        }
        long allocated = threads.getCurrentThreadAllocatedBytes() - before;
        assertThat(sum).isEqualTo(300);
        assertThat(allocated).isLessThan(10_000);
    }
}
