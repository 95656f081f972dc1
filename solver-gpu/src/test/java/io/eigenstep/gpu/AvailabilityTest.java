package io.eigenstep.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the detection of CUDA devices, and the one-line message that names a missing library, an unsupported platform
 * or an unusable driver.
 */
class AvailabilityTest {
    @TempDir
    Path folder;

    /**
     * A program that prints the list of devices, or the reason why there is none. It does so twice, because the second
     * query takes another code path, which reuses the outcome of loading the libraries.
     */
    static final class Probe {
        private Probe() {}

        public static void main(String[] arguments) {
            for (int time = 0; time < 2; time++) {
                try {
                    System.out.println(CudaBackend.devices());
                } catch (CudaUnavailableException unavailable) {
                    System.out.println(unavailable.getMessage());
                }
            }
        }
    }

    /**
     * Runs {@link Probe} in a new JVM with the given library folder and JVM flags, checks that both of its queries give
     * the same line, and returns that line.
     */
    private String probe(Path libraries, String... flags) {
        List<String> words = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        words.addAll(List.of(flags));
        words.addAll(List.of("-cp", System.getProperty("java.class.path"), Probe.class.getName()));
        ProcessBuilder command = new ProcessBuilder(words);
        command.environment().put("LD_LIBRARY_PATH", libraries.toString());
        command.environment().remove("JAVA_TOOL_OPTIONS");
        StandIns.Result result = StandIns.run(command);
        assertThat(result.code()).as(result.output()).isZero();
        List<String> lines = result.output()
                .lines()
                .filter(line -> !line.startsWith("WARNING") && !line.isEmpty())
                .toList();
        assertThat(lines).hasSize(2).containsOnly(lines.get(0));
        return lines.get(0);
    }

    @ParameterizedTest
    @CsvSource({
        "libcuda.so.1, there is no NVIDIA driver (libcuda.so.1 is missing)",
        "libcublas.so.11, libcublas.so.11 is missing; install CUDA 11",
        "libcusolver.so.11, libcusolver.so.11 is missing; install CUDA 11",
        "libcusolverMg.so.11, libcusolverMg.so.11 is missing; install CUDA 11"
    })
    void aMissingLibraryIsNamed(String missing, String message) throws IOException {
        StandIns.require();
        assumeFalse(isInstalled(missing), "this machine has its own " + missing);
        for (String name : StandIns.LIBRARIES) {
            if (!name.equals(missing)) {
                Files.copy(StandIns.FOLDER.resolve(name), folder.resolve(name));
            }
        }
        assertThat(probe(folder)).startsWith("CUDA is not available: " + message);
    }

    /**
     * Returns true if the system has the library, either in the dynamic loader's cache or in the CUDA toolkit's default
     * folder, which JCuda also searches.
     */
    private static boolean isInstalled(String library) {
        return Files.exists(Path.of("/usr/local/cuda/lib64", library))
                || StandIns.run(new ProcessBuilder("sh", "-c", "/sbin/ldconfig -p"))
                        .output()
                        .contains(library + " ");
    }

    @ParameterizedTest
    @CsvSource({"Linux, aarch64", "Mac OS X, x86_64"})
    void anUnsupportedPlatformIsNamed(String system, String architecture) {
        StandIns.require();
        assertThat(probe(StandIns.FOLDER, "-Dos.name=" + system, "-Dos.version=14.0", "-Dos.arch=" + architecture))
                .endsWith("and this is " + system + " on " + architecture);
    }

    @Test
    void aStrayFileInTheTemporaryFolderIsNotLoadedAndNoneIsLeft() throws IOException {
        StandIns.require();
        Path stray = Files.writeString(folder.resolve("libJCudaDriver-11.7.0-linux-x86_64.so"), "half written");
        assertThat(probe(StandIns.FOLDER, "-Djava.io.tmpdir=" + folder)).isEqualTo("[cuda:0 (Stand-in A)]");
        assertThat(folder.toFile().list()).containsExactly(stray.getFileName().toString());
        assertThat(probe(StandIns.FOLDER, "-Djava.io.tmpdir=" + folder.resolve("none")))
                .contains("cannot be unpacked");
    }

    @Test
    void aMissingDeviceAndAnOldOrBrokenDriverAreReported() {
        StandIns.reset(0);
        assertUnavailable("shows no device");
        StandIns.reset(1, 1, 0, 10_020);
        assertUnavailable("supports CUDA 10.2, and 11.0 or later is needed");
        StandIns.reset(1);
        StandIns.fail("cuInit", 1, false);
        assertUnavailable("cuInit returned CUDA_ERROR_LAUNCH_FAILED");
    }

    private static void assertUnavailable(String message) {
        assertThatExceptionOfType(CudaUnavailableException.class)
                .isThrownBy(CudaBackend::all)
                .withMessageContaining(message);
    }

    @Test
    void devicesAreDescribedAndChosenByIndex() {
        StandIns.reset(2, 5_000_000_000L, 0);
        CudaDevice second = CudaBackend.devices().get(1);
        assertThat(List.of(second.index(), second.name(), second.memoryBytes(), second.computeCapability()))
                .isEqualTo(List.of(1, "Stand-in B", 5_000_000_000L, "8.6"));
        assertThatExceptionOfType(CudaUnavailableException.class)
                .isThrownBy(() -> CudaBackend.on(0, 2))
                .withMessageContaining("no device 2");
        assertThatIllegalArgumentException().isThrownBy(() -> CudaBackend.on(1, 1));
    }
}
