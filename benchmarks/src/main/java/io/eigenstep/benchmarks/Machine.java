package io.eigenstep.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Describes the hardware and the software on which the timings are taken. */
final class Machine {
    private Machine() {}

    /** Returns a one-row Markdown table of the processor, the JDK and the libraries of CVODE. */
    static String describe() throws IOException {
        Path processor = Path.of("/proc/cpuinfo");
        List<String> flags = List.of(find(processor, "flags\\s*: (.*)").split(" ", -1));
        String vectors = flags.contains("avx512f") ? ", AVX-512" : flags.contains("avx2") ? ", AVX2" : "";
        Table table = new Table("processor", "cores", "JDK", "SUNDIALS", "hypre");
        table.row(
                find(processor, "model name\\s*: (.*)") + vectors,
                String.valueOf(Settings.cores()),
                System.getProperty("java.vm.name") + " " + System.getProperty("java.version"),
                find(Settings.sundials().resolve("include/sundials/sundials_config.h"), "SUNDIALS_VERSION \"(.*)\""),
                find(Path.of("/usr/include/hypre/HYPRE_config.h"), "HYPRE_RELEASE_VERSION \"(.*)\""));
        return table.toString();
    }

    /** Returns the first group of the first match of a regular expression in a file, or "unknown". */
    private static String find(Path file, String expression) throws IOException {
        Matcher matcher = Pattern.compile(expression).matcher(Files.exists(file) ? Files.readString(file) : "");
        return matcher.find() ? matcher.group(1).strip() : "unknown";
    }
}
