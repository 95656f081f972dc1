package io.eigenstep.problems;

import io.eigenstep.Problem;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the built-in test problems by name. The time spans, tolerances and reference end states of the first ten and
 * the last three problems in {@link #names} are from F. Mazzia and C. Magherini, Test Set for Initial Value Problem
 * Solvers, release 2.4, University of Bari, 2008.
 */
final class Catalogue {
    /** The rule that sets the absolute tolerance equal to the relative tolerance. */
    private static final DoubleUnaryOperator ATOL_EQUALS_RTOL = DoubleUnaryOperator.identity();

    /**
     * Maximum number of unknowns of a scalable problem. A problem of this size is still built quickly and in less than
     * a gigabyte.
     */
    private static final int MAX_UNKNOWNS = 2_000_000;

    /** Maximum number of nodes of a triangulated mesh. Triangulating this many takes less than a gigabyte. */
    private static final int MAX_MESH_NODES = 1_000_000;

    private Catalogue() {}

    static List<String> names() {
        return List.of(
                "hires",
                "rober",
                "orego",
                "vdpol",
                "vdpolm",
                "pollu",
                "e5",
                "medakzo",
                "ringmod",
                "beam",
                "b5",
                "nonlocal",
                "brusselator-2d",
                "heat-1d",
                "suleiman-1",
                "suleiman-2",
                "wave-2d",
                "advection",
                "burgers",
                "stiff-brusselator",
                "cube",
                "graded",
                "swirl",
                "chemakzo",
                "transamp",
                "caraxis");
    }

    static TestProblem named(String name) {
        return switch (name) {
            case "hires" -> published(name, "light response of a plant", Kinetics.hires(), 321.8122, ATOL_EQUALS_RTOL);
            case "rober" ->
                published(name, "Robertson's three reactions", Kinetics.robertson(), 1e11, relative -> 1e-4 * relative);
            case "orego" ->
                published(
                        name, "the Oregonator, an oscillating reaction", Kinetics.oregonator(), 360, ATOL_EQUALS_RTOL);
            case "vdpol" ->
                published(
                        name, "van der Pol, scaled, eps = 1e-6", Oscillators.vanDerPol(1e6, 1e6), 2, ATOL_EQUALS_RTOL);
            case "vdpolm" ->
                published(name, "van der Pol, mu = 1000", Oscillators.vanDerPol(1e3, 1), 2000, ATOL_EQUALS_RTOL);
            case "pollu" -> published(name, "air pollution chemistry", Pollution.problem(), 60, ATOL_EQUALS_RTOL);
            case "e5" ->
                published(name, "pyrolysis, with tiny amounts", Kinetics.pyrolysis(), 1e13, relative -> 1.1e-24);
            case "medakzo" ->
                published(name, "an antibody diffusing into tissue", Antibody.problem(), 20, ATOL_EQUALS_RTOL);
            case "ringmod" ->
                published(name, "a ring modulator circuit", RingModulator.problem(), 1e-3, ATOL_EQUALS_RTOL);
            case "beam" ->
                new TestProblem(
                        name,
                        "an elastic beam; eigenvalues on the imaginary axis",
                        threadSafeAndNamed(Beam.problem()),
                        5,
                        ATOL_EQUALS_RTOL,
                        endState(name),
                        Beam.SEGMENTS);
            case "b5" ->
                unpublished(name, "linear, with eigenvalues -10 +- 100i", Oscillators.b5(), 20, Oscillators.b5At(20));
            case "suleiman-1" ->
                unpublished(
                        name, "one equation of order 2 that turns stiff", Suleiman.first(), 30, Suleiman.firstAt(30));
            case "suleiman-2" ->
                new TestProblem(
                        name,
                        "one equation of order 3, with rates up to 1e5",
                        threadSafeAndNamed(Suleiman.second()),
                        50,
                        null,
                        Suleiman.secondAt(50),
                        3);
            case "chemakzo" ->
                published(
                        name,
                        "a reactor with an equilibrium; DAE of index 1",
                        Reactor.problem(),
                        180,
                        ATOL_EQUALS_RTOL);
            case "transamp" ->
                published(name, "a transistor amplifier; DAE of index 1", Amplifier.problem(), 0.2, ATOL_EQUALS_RTOL);
            case "caraxis" ->
                new TestProblem(
                        name,
                        "an axle on a bumpy road; DAE of index 3",
                        threadSafeAndNamed(CarAxle.problem()),
                        3,
                        ATOL_EQUALS_RTOL,
                        endState(name),
                        CarAxle.POSITIONS);
            default -> named(name, defaultSize(name));
        };
    }

    private static int defaultSize(String name) {
        return switch (name) {
            case "nonlocal", "heat-1d" -> 1000;
            case "brusselator-2d", "stiff-brusselator" -> 16;
            case "wave-2d" -> 32;
            case "advection", "burgers" -> 200;
            case "cube" -> 8;
            case "graded" -> 500;
            case "swirl" -> 24;
            default -> throw unknown(name);
        };
    }

    static TestProblem named(String name, int size) {
        return switch (name) {
            case "nonlocal" ->
                unpublished(
                        name,
                        "Fisher-KPP with nonlocal competition, dense; size = unknowns",
                        Nonlocal.problem(checked(name, size, MAX_UNKNOWNS)),
                        2,
                        null);
            case "brusselator-2d" ->
                unpublished(
                        name,
                        "reaction and diffusion on a square; size = grid points a side",
                        Brusselator.problem(checked(name, size, (int) Math.sqrt(MAX_UNKNOWNS / 2.0)), 0.1),
                        11.5,
                        null);
            case "heat-1d" ->
                unpublished(
                        name,
                        "the heat equation on a line, tridiagonal; size = unknowns",
                        Heat.problem(checked(name, size, MAX_UNKNOWNS)),
                        0.1,
                        Heat.solution(size, 0.1));
            case "wave-2d" ->
                unpublished(
                        name,
                        "a damped membrane, of order 2; size = grid points a side",
                        Membrane.problem(checked(name, size, (int) Math.sqrt(MAX_UNKNOWNS / 2.0))),
                        4,
                        Membrane.solution(size, 4));
            case "advection" ->
                unpublished(
                        name,
                        "upwind transport of a block, within [0, 1]; size = unknowns",
                        Transport.advection(checked(name, size, MAX_UNKNOWNS)),
                        0.5,
                        Transport.advectionAt(size, 0.5));
            case "burgers" ->
                unpublished(
                        name,
                        "a shock in Burgers' equation, within [0, 1]; size = unknowns",
                        Transport.burgers(checked(name, size, MAX_UNKNOWNS)),
                        0.5,
                        null);
            default -> largeScale(name, size);
        };
    }

    /** Creates one of the discretized PDEs that are meant for comparing sparse linear solvers at large sizes. */
    private static TestProblem largeScale(String name, int size) {
        return switch (name) {
            case "stiff-brusselator" ->
                unpublished(
                        name,
                        "brusselator-2d with 100 times the diffusion; size = grid points a side",
                        Brusselator.problem(checked(name, size, (int) Math.sqrt(MAX_UNKNOWNS / 2.0)), 10),
                        11.5,
                        null);
            case "cube" ->
                unpublished(
                        name,
                        "a front in a 3-D medium with inclusions; size = cells a side",
                        Cube.problem(checked(name, size, (int) Math.cbrt(MAX_UNKNOWNS))),
                        0.6,
                        null);
            case "graded" ->
                unpublished(
                        name,
                        "a front on a graded finite element mesh; size = unknowns",
                        new GradedDisc(checked(name, size, 3, MAX_MESH_NODES)).problem(),
                        2,
                        null);
            case "swirl" ->
                unpublished(
                        name,
                        "a pulse in a vortex, by central differences; size = cells a side",
                        Swirl.problem(checked(name, size, (int) Math.sqrt(MAX_UNKNOWNS))),
                        4,
                        null);
            default ->
                throw names().contains(name) ? new IllegalArgumentException(name + " has a fixed size") : unknown(name);
        };
    }

    private static int checked(String name, int size, int largest) {
        return checked(name, size, 1, largest);
    }

    private static int checked(String name, int size, int smallest, int largest) {
        if (size < smallest || size > largest) {
            throw new IllegalArgumentException(
                    "the size of " + name + " must be from " + smallest + " to " + largest + ", not " + size);
        }
        return size;
    }

    private static IllegalArgumentException unknown(String name) {
        return new IllegalArgumentException(
                "there is no problem '" + name + "'; choose from " + String.join(", ", names()));
    }

    /**
     * Creates a problem of the Test Set for IVP Solvers, whose reference end state is read from a resource.
     *
     * @param absoluteTolerance maps a relative tolerance to the absolute tolerance to use with it
     */
    private static TestProblem published(
            String name, String description, Problem problem, double end, DoubleUnaryOperator absoluteTolerance) {
        return new TestProblem(
                name, description, threadSafeAndNamed(problem), end, absoluteTolerance, endState(name), problem.size());
    }

    /**
     * Creates a problem that is not from the Test Set for IVP Solvers, with atol = rtol.
     *
     * @param reference the exact end state, or null if none is known
     */
    private static TestProblem unpublished(
            String name, String description, Problem problem, double end, double @Nullable [] reference) {
        return new TestProblem(
                name, description, threadSafeAndNamed(problem), end, ATOL_EQUALS_RTOL, reference, problem.size());
    }

    /** Declares the problem thread-safe and names its components y1, y2, …. */
    private static Problem threadSafeAndNamed(Problem problem) {
        return problem.withThreadSafe(true)
                .withNames(IntStream.rangeClosed(1, problem.size())
                        .mapToObj(i -> "y" + i)
                        .toList());
    }

    private static double[] endState(String name) {
        InputStream resource = Objects.requireNonNull(Catalogue.class.getResourceAsStream(name + ".txt"), name);
        try (BufferedReader reader = new BufferedReader(new InputStreamReader(resource, StandardCharsets.UTF_8))) {
            return reader.lines()
                    .filter(line -> !line.startsWith("#"))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
