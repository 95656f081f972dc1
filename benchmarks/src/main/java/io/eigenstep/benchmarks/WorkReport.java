package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Rewrites the tables of docs/work.md, which hold counts and no times. The script {@code benchmarks/report-work} starts
 * this class.
 */
public final class WorkReport {
    private WorkReport() {}

    /** Writes the tables and docs/advection.png. The arguments are ignored. */
    public static void main(String[] arguments) throws IOException {
        Path docs = Settings.root().resolve("docs");
        Page page = new Page(docs.resolve("work.md"));
        List<Method> usual = methods("mrk", "mrk3", "bdf");
        List<Method> others = methods("li3", "li4", "li5", "li6", "li7", "radau5", "bdf-like", "gbdf");
        // The contractive method fails on the test problems, and is measured by Bounds instead.
        List<Method> all = Method.all().stream()
                .filter(method -> !method.equals(Method.contractive()))
                .toList();
        write(page, "digits", WorkPrecision.digits(false, usual, 7, 10));
        write(page, "other-digits", WorkPrecision.digits(false, others, 7));
        write(page, "mass-digits", WorkPrecision.digits(true, methods("mrk", "mrk3", "bdf", "radau5"), 7, 10));
        write(page, "work", WorkPrecision.work(all));
        write(page, "bdf-like", WorkPrecision.bdfLikeWork());
        write(page, "radau5", WorkPrecision.besideRadau5());
        write(page, "bounds", Bounds.measure(docs.resolve("advection.png").toFile()));
        write(page, "suleiman", "```text\n" + printed(() -> SuleimanRuns.main(new String[0])) + "```\n");
        write(page, "allocation", Allocation.table());
    }

    private static List<Method> methods(String... names) {
        return Arrays.stream(names).map(Method::named).toList();
    }

    private static void write(Page page, String name, Object part) throws IOException {
        page.write(name, part.toString());
        System.out.println("Wrote the table " + name + ".");
    }

    /** Returns what a program prints to the standard output. */
    private static String printed(Runnable program) {
        PrintStream original = System.out;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        System.setOut(new PrintStream(bytes, true, StandardCharsets.UTF_8));
        try {
            program.run();
        } finally {
            System.setOut(original);
        }
        return bytes.toString(StandardCharsets.UTF_8);
    }
}
