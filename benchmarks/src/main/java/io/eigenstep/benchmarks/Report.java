package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Measures the tables of docs/benchmarks.md and the README's figures and picture, and writes each section as soon as it
 * is measured. The script {@code benchmarks/report} builds the CVODE drivers and starts this class.
 */
public final class Report {
    private static final String BENCHMARKS = "docs/benchmarks.md";
    private static final String README = "README.md";

    private interface Section {
        void write() throws IOException;
    }

    private final Settings settings;

    /** The root of the checkout, or in a smoke test a folder that holds copies of the pages. */
    private final Path folder;

    private final Page page;
    private final Page readme;

    private Report(Settings settings) throws IOException {
        this.settings = settings;
        this.folder = settings.quick() ? Settings.target().resolve("quick") : Settings.root();
        if (settings.quick()) {
            Files.createDirectories(folder.resolve("docs"));
            for (String name : List.of(BENCHMARKS, README)) {
                Files.copy(Settings.root().resolve(name), folder.resolve(name), StandardCopyOption.REPLACE_EXISTING);
            }
        }
        this.page = new Page(folder.resolve(BENCHMARKS));
        this.readme = new Page(folder.resolve(README));
    }

    /** Writes the report. The arguments are those of the {@code report} script. */
    public static void main(String[] arguments) {
        boolean quick = arguments[0].equals("--quick");
        List<String> words = List.of(arguments).subList(quick ? 1 : 0, arguments.length);
        try {
            List<String> failed =
                    new Report(new Settings(new File(words.get(0)), quick)).run(words.subList(1, words.size()));
            if (!failed.isEmpty()) {
                throw new IOException("these sections failed, and keep their old figures: " + String.join(" ", failed));
            }
        } catch (IOException | IllegalArgumentException fault) {
            System.err.println("report: " + fault.getMessage());
            System.exit(2);
        }
    }

    private Map<String, Section> sections() {
        Settings given = settings; // A task for a new JVM must not capture this report, which is not serializable.
        Map<String, Section> sections = new LinkedHashMap<>();
        sections.put("large", this::large);
        sections.put("small", this::small);
        sections.put("threads", this::threads);
        sections.put("scale", this::scale);
        sections.put("blocks", () -> page.write("blocks", NewJvm.call(() -> RoundBenchmark.table(given), "-Xmx3g")));
        sections.put("methods", () -> {
            page.write("methods", NewJvm.call(() -> EqualAccuracy.onBrusselator(given)));
            page.write("second-order", NewJvm.call(() -> EqualAccuracy.onWave(given)));
        });
        sections.put("lu", () -> {
            page.write("dense-lu", NewJvm.call(() -> LuBenchmark.dense(given)));
            page.write("sparse-lu", NewJvm.call(() -> LuBenchmark.sparse(given)));
        });
        sections.put("sweeps", () -> {
            page.write("sweep-threads", NewJvm.call(() -> SweepScaling.threads(given)));
            page.write("sweep-methods", NewJvm.call(() -> SweepScaling.methods(given)));
        });
        sections.put("models", () -> page.write("models", ModelBenchmark.table(given)));
        return sections;
    }

    /** Writes the named sections, or all if the list is empty. Returns the names of those that failed. */
    private List<String> run(List<String> names) throws IOException {
        Map<String, Section> sections = sections();
        if (!sections.keySet().containsAll(names)) {
            throw new IllegalArgumentException("the sections are " + String.join(", ", sections.keySet()));
        }
        if (!settings.networks().isDirectory()) {
            throw new IOException("there is no folder " + settings.networks());
        }
        String machine = Machine.describe();
        String recorded = page.read("machine");
        if (!names.isEmpty() && !settings.quick() && recorded.startsWith("|") && !recorded.equals(machine.strip())) {
            throw new IOException(
                    "the page was measured on another machine, so run all sections. This one is\n" + machine);
        }
        page.write("machine", machine);
        List<String> failed = new ArrayList<>();
        for (String name : names.isEmpty() ? sections.keySet() : names) {
            long began = System.nanoTime();
            try {
                Objects.requireNonNull(sections.get(name)).write();
                System.out.printf("Wrote the section %s in %d s.%n", name, Math.round(Stopwatch.secondsSince(began)));
            } catch (IOException fault) {
                System.err.println("The section " + name + " failed: " + fault);
                failed.add(name);
            }
        }
        return failed;
    }

    private void large() throws IOException {
        List<LargeCase> cases = settings.quick()
                ? List.of(LargeCase.EGFR, LargeCase.NONLOCAL_1000, LargeCase.BRUSSELATOR_64)
                : List.of(LargeCase.values());
        LargeComparison comparison = new LargeComparison(cases, settings);
        page.write("four-digits", comparison.warmTable(4).toString());
        page.write("six-digits", comparison.warmTable(6).toString());
        page.write("first-runs", comparison.firstRunTable().toString());
        readme.write("large", comparison.headline().toString());
        comparison.draw(folder.resolve("docs/work-precision.png").toFile());
    }

    private void small() throws IOException {
        List<double[]> rows = SmallCases.measure(settings);
        page.write("small", SmallCases.table(rows).toString());
        readme.write("small", Table.ratio(SmallCases.meanSpeedUp(rows, 1)));
    }

    private void threads() throws IOException {
        ThreadScaling scaling = new ThreadScaling(
                settings.quick()
                        ? List.of(LargeCase.BRUSSELATOR_64)
                        : List.of(LargeCase.CUBE, LargeCase.BRUSSELATOR_128),
                settings);
        page.write("threads", scaling.measured().toString());
        page.write("prediction", scaling.predicted().toString());
        readme.write("threads", scaling.headline());
    }

    private void scale() throws IOException {
        Table table = new Table("problem", "size", "rtol = atol", "heap", "seconds");
        scaleRow(table, "heat-1d", settings.quick() ? 1000 : 1_000_000, 1e-6, 2);
        double seconds = scaleRow(table, "cube", settings.quick() ? 10 : 100, 1e-5, 3);
        page.write("scale", table.toString());
        readme.write("scale", Table.ratio(seconds) + " s in a 3 GB heap");
    }

    /**
     * Times the first run of a built-in problem in a JVM with a limited heap, adds its row, and returns the seconds.
     */
    private static double scaleRow(Table table, String name, int size, double tolerance, int gigabytes)
            throws IOException {
        double seconds = NewJvm.call(
                () -> Workload.builtIn(name, size)
                        .solve(Method.mrk(), tolerance, Settings.cores())
                        .seconds(),
                "-Xmx" + gigabytes + "g");
        table.row(Table.code(name), Table.count(size), Table.power(tolerance), gigabytes + " GB", Table.time(seconds));
        return seconds;
    }
}
