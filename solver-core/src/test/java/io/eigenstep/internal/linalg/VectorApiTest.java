package io.eigenstep.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Starts JVMs with various flags for the JIT compiler, and checks in which of them {@link VectorApi} is usable. */
class VectorApiTest {
    /** The program that the JVMs run. */
    public static final class Probe {
        private Probe() {}

        public static void main(String[] arguments) {
            System.out.print("usable="
                    + (VectorApi.IS_FORCED || (VectorApi.isUsable() && VectorApi.flagsAllowOptimizingCompiler())));
        }
    }

    private static String location(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI())
                .toString();
    }

    @ParameterizedTest
    @CsvSource({
        "-XX:TieredStopAtLevel=4, true",
        "-XX:-TieredCompilation -XX:TieredStopAtLevel=1, true",
        "'--limit-modules=java.base,jdk.incubator.vector', true",
        "-Xint, false",
        "-XX:TieredStopAtLevel=0, false",
        "-XX:TieredStopAtLevel=1, false",
        "-XX:TieredStopAtLevel=3, false",
        "-XX:CompilationMode=quick-only, false",
        "-XX:TieredStopAtLevel=1 -Deigenstep.forceVectorKernels=true, true"
    })
    void needsTheOptimizingCompiler(String flags, boolean usable)
            throws IOException, InterruptedException, URISyntaxException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(flags.split(" ")));
        String classPath = location(VectorApi.class) + File.pathSeparator + location(Probe.class);
        command.addAll(List.of("--add-modules=jdk.incubator.vector", "-cp", classPath, Probe.class.getName()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        assertThat(output).contains("usable=" + usable);
    }
}
