package io.eigenstep.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/**
 * Runs the example programs, and checks their printed output against closed forms or reference values. Also checks that
 * the README quotes the Robertson example exactly.
 */
class ProgramsTest {
    /** Runs a program and returns what it wrote to standard output. */
    private static String printed(Executable program) throws Throwable {
        PrintStream before = System.out;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        System.setOut(new PrintStream(bytes, true, UTF_8));
        try {
            program.execute();
        } finally {
            System.setOut(before);
        }
        return bytes.toString(UTF_8);
    }

    /** Returns the numbers in a text, in order and without their signs. */
    private static double[] numbers(String text) {
        return Pattern.compile("[0-9.]+(E-[0-9]+)?")
                .matcher(text)
                .results()
                .mapToDouble(match -> Double.parseDouble(match.group()))
                .toArray();
    }

    /** Checks the state of Robertson's problem at t = 40 against a run of SciPy's Radau at rtol 1e-12. */
    @Test
    void robertsonPrintsItsState() throws Throwable {
        double[] y = numbers(printed(() -> Robertson.main(new String[0])));
        assertThat(new double[] {y[0], y[1] * 1e5, y[2]})
                .containsExactly(new double[] {0.7158271, 0.9185535, 0.2841637}, within(5e-6));
    }

    @Test
    void theReadmeShowsRobertson() throws IOException {
        String shown =
                Files.readString(Path.of("../README.md")).split("```java")[1].split("```")[0];
        assertThat(shown).contains("solver.solve");
        assertThat(Files.readString(Path.of("src/main/java/io/eigenstep/examples/Robertson.java")))
                .containsIgnoringWhitespaces(shown);
    }

    @Test
    void bouncingBallMatchesFreeFall() throws Throwable {
        String text = printed(() -> BouncingBall.main(new String[0]));
        assertThat(text.lines().map(line -> line.split(" ")[0]))
                .containsExactly("bounce", "peak", "bounce", "peak", "bounce", "peak", "bounce", "spent");
        double fall = Math.sqrt(20 / 9.8);
        assertThat(numbers(text)).startsWith(Math.rint(1e4 * fall) / 1e4, 0, Math.rint(1.8e4 * fall) / 1e4, 6.4);
    }

    /**
     * Checks the printed period of the pendulum against 4 K(1/2) / √g, where K is the complete elliptic integral of the
     * first kind and g is the gravitational acceleration.
     */
    @Test
    void thePendulumHasItsPeriod() throws Throwable {
        assertThat(numbers(printed(() -> Pendulum.main(new String[0]))))
                .containsExactly(new double[] {4 * 1.8540746773 / Math.sqrt(9.8)}, within(2e-5));
    }

    /** Checks that the store holds what is left of the last storm, and that all other water has run off. */
    @Test
    void rainKeepsItsWaterBalance() throws Throwable {
        double stored = 10 * (Math.exp(-4) - Math.exp(-5));
        assertThat(numbers(printed(() -> Rain.main(new String[0]))))
                .containsExactly(new double[] {stored, 60 - stored}, within(2e-4));
    }

    @Test
    void theApiPageShowsRain() throws IOException {
        String shown = Files.readString(Path.of("../docs/api.md"))
                .split("## Inputs from data")[1]
                .split("```(java)?")[1];
        assertThat(Files.readString(Path.of("src/main/java/io/eigenstep/examples/Rain.java")))
                .containsIgnoringWhitespaces(shown);
    }

    @Test
    void thermostatMatchesItsClosedForm() throws Throwable {
        double[] rows = numbers(printed(() -> Thermostat.main(new String[0])));
        assertThat(rows).hasSize(26);
        double temperature = 15;
        for (int k = 1; k <= 6; k++) {
            double goal = temperature < 20 ? 25 : 10;
            temperature = goal + (temperature - goal) * Math.exp(-1 / 3.0);
            assertThat(rows[4 * k + 1]).isCloseTo(temperature, within(0.006));
        }
    }

    /**
     * Checks the final concentration after six infusions against a geometric sum. The infusions are two half-lives
     * apart, so each contributes a quarter as much as the next.
     */
    @Test
    void dosesMatchTheGeometricSum() throws Throwable {
        double[] rows = numbers(printed(() -> Doses.main(new String[] {"infusion.ode"})));
        double k = Math.log(2) / 6;
        double perDose = Math.expm1(0.25 * k) / (0.25 * k) * (1 - Math.pow(4, -6)) / 3 / 40;
        assertThat(rows)
                .containsExactly(new double[] {50, 50 * perDose, 100, 100 * perDose, 200, 200 * perDose}, within(1e-4));
    }
}
