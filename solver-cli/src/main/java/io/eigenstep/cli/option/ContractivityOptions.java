package io.eigenstep.cli.option;

import io.eigenstep.Contractivity;
import io.eigenstep.Method;
import io.eigenstep.Norm;
import io.eigenstep.Solver;
import io.eigenstep.cli.console.Numbers;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.problems.TestProblem;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/**
 * The command-line options for {@link Contractivity}, the guarantee that two numerical solutions do not move apart.
 * They set the norm and the radius ρ of the underlying circle condition ‖J + ρI‖ ≤ ρ. They can also cap the step size
 * of other methods at 1/ρ, and limit the ratio of consecutive step sizes of BDF.
 */
public final class ContractivityOptions {
    @Option(
            names = "--norm",
            paramLabel = "NORM",
            converter = Norms.class,
            description = "For contractive: max, 1, 2 or positivity. Default: max, or positivity with --non-negative.")
    @Nullable
    Norm norm;

    @Option(
            names = "--rho",
            paramLabel = "R",
            converter = Numbers.class,
            description = "For contractive: the radius of the circle condition. Default: sampled at every step.")
    @Nullable
    Double radius;

    @Option(
            names = "--allow-uncertified",
            description = "For contractive: go on with BDF steps where the circle condition fails.")
    boolean lenient;

    @Option(names = "--cap-step", description = "For the other methods: no step above 1/rho. It guarantees no bounds.")
    boolean capped;

    @Option(names = "--ratio-limits", description = "For bdf: Sand's limit on step ratios, and orders up to 2.")
    public boolean ratioLimits;

    /** Converts between a {@link Norm} and its name on the command line and in JSON output. */
    public static final class Norms implements ITypeConverter<Norm> {
        @Override
        public Norm convert(String text) {
            return switch (text.toLowerCase(Locale.ROOT)) {
                case "max", "maximum", "inf", "infinity" -> Norm.MAXIMUM;
                case "1", "one" -> Norm.ONE;
                case "2", "two" -> Norm.TWO;
                case "positivity" -> Norm.POSITIVITY;
                default ->
                    throw new TypeConversionException(
                            "there is no norm '" + text + "'; choose from max, 1, 2, positivity");
            };
        }

        public static String name(Norm norm) {
            return switch (norm) {
                case MAXIMUM -> "max";
                case ONE -> "1";
                case TWO -> "2";
                case POSITIVITY -> "positivity";
            };
        }
    }

    /**
     * Checks that each contractivity option that was given applies to at least one of the methods.
     *
     * @throws IllegalArgumentException if an option applies to none of the methods
     */
    public void check(List<Method> methods) {
        String names = String.join(" or ", methods.stream().map(Method::name).toList());
        if (ratioLimits && !methods.contains(Method.bdf())) {
            throw new IllegalArgumentException("--ratio-limits is for bdf, not for " + names);
        }
        if (capped && methods.equals(List.of(Method.contractive()))) {
            throw new IllegalArgumentException(
                    "--cap-step is for the other methods; contractive has a bound of its own");
        }
        if ((norm != null || radius != null || lenient) && !capped && !methods.contains(Method.contractive())) {
            String option = norm != null ? "--norm" : radius != null ? "--rho" : "--allow-uncertified";
            throw new IllegalArgumentException(option + " is for contractive; with " + names + " it needs --cap-step");
        }
    }

    /** Sets the method on the builder, together with the contractivity settings that apply to that method. */
    void apply(Solver.Builder builder, Method method, LoadedProblem loaded) {
        builder.method(ratioLimits && method.equals(Method.bdf()) ? Method.bdfWithRatioLimits() : method);
        if (capped || method.equals(Method.contractive())) {
            TestProblem builtIn = loaded.builtIn();
            Norm defaultNorm =
                    loaded.nonNegative() ? Norm.POSITIVITY : builtIn == null ? Norm.MAXIMUM : builtIn.usualNorm();
            Contractivity contractivity = Contractivity.in(Objects.requireNonNullElse(norm, defaultNorm));
            contractivity = radius == null ? contractivity : contractivity.withRadius(radius);
            builder.contractivity(lenient ? contractivity.allowingUncertifiedSteps() : contractivity);
        }
    }
}
