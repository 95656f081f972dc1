package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.models.Model;
import io.eigenstep.problems.TestProblem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The ten large problems of the comparison with CVODE, each with CVODE's fastest settings for four and for six correct
 * digits. {@code benchmarks/versus-cvode calibrate} finds those settings.
 */
@SuppressWarnings("ImmutableEnumChecker") // Tuning is a record of immutable values.
enum LargeCase {
    EGFR("egfr_net.net", 0, 10, new Tuning("gmres", 9), new Tuning("gmres", 13)),
    BCR("BCR.net", 0, 1e4, new Tuning("ilu", 17), new Tuning("ilu", 22)),
    FCERI("fceri_gamma2.net", 0, 150, new Tuning("ilu", 13), new Tuning("ilu", 17)),
    NONLOCAL_1000("nonlocal", 1000, 2, new Tuning("dense", 9), new Tuning("dense", 12)),
    BRUSSELATOR_64("brusselator-2d", 64, 11.5, new Tuning("ilu", 12), new Tuning("ilu", 16)),
    BRUSSELATOR_128("brusselator-2d", 128, 11.5, new Tuning("ilu", 12), new Tuning("ilu", 17)),
    STIFF_BRUSSELATOR("stiff-brusselator", 96, 11.5, new Tuning("amg", 11), new Tuning("amg", 16)),
    CUBE("cube", 40, 0.6, new Tuning("amg", 10), new Tuning("ilu", 15)),
    GRADED("graded", 30_000, 2, new Tuning("amg", 11), new Tuning("amg", 16)),
    SWIRL("swirl", 160, 4, new Tuning("ilu", 12), new Tuning("gmres", 17));

    /** The numbers of correct digits at which the solvers are compared. */
    static final List<Integer> DIGITS = List.of(4, 6);

    /**
     * The settings of a CVODE run.
     *
     * @param linearSolver one of {@link Cvode#LINEAR_SOLVERS}
     * @param rung gives rtol = atol = 10^(−rung/2)
     */
    record Tuning(String linearSolver, int rung) {}

    /** The name of a network file or of a built-in problem. */
    private final String source;

    /** The size parameter of a built-in problem, or 0 for a network. */
    private final int size;

    private final double end;
    private final Tuning fourDigits;
    private final Tuning sixDigits;

    LargeCase(String source, int size, double end, Tuning fourDigits, Tuning sixDigits) {
        this.source = source;
        this.size = size;
        this.end = end;
        this.fourDigits = fourDigits;
        this.sixDigits = sixDigits;
    }

    /** Returns the cases with the given names, or all cases if the list is empty. */
    static List<LargeCase> named(List<String> names) {
        List<LargeCase> all = List.of(values());
        List<String> known = all.stream().map(LargeCase::toString).toList();
        if (!known.containsAll(names)) {
            throw new IllegalArgumentException("the cases are " + String.join(", ", known));
        }
        return names.isEmpty()
                ? all
                : names.stream().map(name -> all.get(known.indexOf(name))).toList();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns CVODE's fastest settings for 4 or 6 correct digits. */
    Tuning tuning(int digits) {
        return digits == 4 ? fourDigits : sixDigits;
    }

    Workload load(Settings settings) throws IOException {
        Problem problem = size == 0
                ? Model.read(networkFile(settings)).problem()
                : TestProblem.named(source, size).problem();
        return new Workload(problem, end);
    }

    private Path networkFile(Settings settings) {
        return settings.networks().toPath().resolve(source);
    }

    /**
     * Writes the input file of {@code cvode_peer}, if this case needs one, and returns the program's first argument.
     */
    String peerInput(Settings settings, Problem problem) throws IOException {
        Path file = Settings.target().resolve(this + ".input");
        return switch (this) {
            case EGFR, BCR, FCERI -> PeerInput.network(networkFile(settings), problem, file);
            case NONLOCAL_1000, BRUSSELATOR_64, BRUSSELATOR_128 -> source + ":" + size;
            case STIFF_BRUSSELATOR -> PeerInput.brusselator(problem, file);
            case CUBE -> PeerInput.nagumo(problem, 40, file);
            case GRADED -> PeerInput.nagumo(problem, 30, file);
            case SWIRL -> PeerInput.nagumo(problem, 2, file);
        };
    }

    /** Returns the file that caches the reference end state, with one value a line. */
    Path referenceFile() {
        return Settings.target().resolve("references/" + this + ".txt");
    }

    /** Returns the reference end state. If it is not cached, {@code mrk} computes it at a tight tolerance. */
    double[] reference(Workload workload) throws IOException {
        Path file = referenceFile();
        if (!Files.exists(file)) {
            System.out.println(this + ": computing the reference");
            double[] state = workload.solve(Method.mrk(), this == BCR ? 1e-12 : 1e-11, Settings.cores())
                    .state();
            Files.createDirectories(file.getParent());
            Files.write(file, Arrays.stream(state).mapToObj(Double::toString).toList());
        }
        double[] state = Files.readAllLines(file).stream()
                .mapToDouble(Double::parseDouble)
                .toArray();
        if (state.length != workload.problem().size()) {
            throw new IOException(file + " must have " + workload.problem().size() + " lines");
        }
        return state;
    }
}
