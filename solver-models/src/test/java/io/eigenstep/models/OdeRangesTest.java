package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.Problem;
import io.eigenstep.RangedRightHandSide;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests which .ode models have a {@link RangedRightHandSide}, and that its ranges agree with a whole evaluation. */
class OdeRangesTest {
    /** Fills the result array outside the range, to reveal a write there. */
    private static final double UNTOUCHED = 12345;

    /**
     * The models are a single loop, a chain with boundary equations, a ring of two species with a switch and an event,
     * and a chain whose neighbours share intermediate values.
     */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "u[1..700]'=-a*u[j]^2",
                "u1'=u2;;u[2..999]'=a*(u[j-1]-2*u[j]+u[j+1]);;u1000'=-u999",
                "u0=u900;;%[1..900];;u[j]'=exp(u[j]*v[j])+u[j-1]*heav(t-a);;v[j]'=-exp(u[j]*v[j]);;%;;"
                        + "global 1 u1-5 {u1=0}",
                "q0=sin(t);;q[1..999]=exp(a*u[j])*(u[j+1]-u[j]);;q1000=cos(t);;u[1..1000]'=q[j]*sin(t)-q[j-1]"
            })
    void rangesHaveTheBitsOfTheWholeAndWriteNothingElse(String equations) throws IOException {
        Problem problem =
                Odes.read("par a=1;;" + equations).with(Map.of("a", 0.3)).problem();
        assertThat(problem.rightHandSide()).isInstanceOf(RangedRightHandSide.class);
        RangedRightHandSide rhs = (RangedRightHandSide) problem.rightHandSide();
        Random random = new Random(3);
        int size = problem.size();
        for (int trial = 0; trial < 300; trial++) {
            // A new state and time for each range reveal intermediate values that are left over from another range.
            double t = random.nextDouble();
            double[] y = random.doubles(size).toArray();
            int from = trial % 10 == 0 ? 0 : random.nextInt(size);
            int to = Math.min(size, from + random.nextInt(trial % 2 == 0 ? 40 : size));
            double[] actual = new double[size];
            Arrays.fill(actual, UNTOUCHED);
            double[] expected = actual.clone();
            Arrays.fill(actual, from, to, 0);
            rhs.evaluate(t, y, actual, from, to);
            double[] whole = new double[size];
            rhs.evaluate(t, y, whole);
            System.arraycopy(whole, from, expected, from, to - from);
            assertThat(actual).as("from %d to %d", from, to).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"u[1..100]'=-u[j]", "total=sum(0,599)of(exp(shift(u1,i')));;u[1..600]'=total-u[j]"})
    void aSmallOrGloballyCoupledModelIsEvaluatedWhole(String equations) throws IOException {
        assertThat(Odes.read(equations).problem().rightHandSide()).isNotInstanceOf(RangedRightHandSide.class);
    }
}
