package io.eigenstep.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Builds, loads and controls the stand-ins: the C libraries in src/test/c that simulate the CUDA driver, cuBLAS and
 * cuSOLVER on the CPU. They have the same names as NVIDIA's libraries, so the dynamic loader binds JCuda's real native
 * code to them.
 */
final class StandIns {
    static final Path FOLDER = Path.of("target", "stand-ins").toAbsolutePath();
    static final List<String> LIBRARIES =
            List.of("libcuda.so.1", "libcublas.so.11", "libcusolver.so.11", "libcusolverMg.so.11");

    private static final int VERSION = 11_070;
    private static NativeLibrary driver;

    private StandIns() {}

    /**
     * Builds and loads the simulated CUDA libraries, if that has not been done. Skips the calling test under
     * {@code -Dcuda=real}. Also skips it on a machine that lacks gcc or is not Linux on x86-64, unless
     * {@code -Dcuda=stand-ins} is set, in which case the test fails there.
     */
    static synchronized void require() {
        if (driver != null) {
            return;
        }
        String mode = System.getProperty("cuda", "");
        assumeTrue(!mode.equals("real"), "the real libraries are under test");
        boolean platform = System.getProperty("os.name").equals("Linux")
                && System.getProperty("os.arch").equals("amd64");
        if (!mode.equals("stand-ins") && !(platform && hasCompiler())) {
            String reason = "Skipped: the stand-ins for CUDA need gcc, and Linux on x86-64.";
            System.err.println(reason);
            assumeTrue(false, reason);
        }
        Result build = run(new ProcessBuilder("bash", "src/test/c/build", FOLDER.toString()));
        assertThat(build.code()).as(build.output()).isZero();
        LIBRARIES.forEach(name -> System.load(FOLDER.resolve(name).toString()));
        driver = NativeLibrary.getInstance(FOLDER.resolve(LIBRARIES.get(0)).toString());
    }

    private static boolean hasCompiler() {
        try {
            return run(new ProcessBuilder("gcc", "--version")).code() == 0;
        } catch (UncheckedIOException missing) {
            return false;
        }
    }

    record Result(int code, String output) {}

    static Result run(ProcessBuilder command) {
        try {
            Process process = command.redirectErrorStream(true).start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return new Result(process.onExit().join().exitValue(), output);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void reset(int devices) {
        reset(devices, 1L << 30, 0, VERSION);
    }

    static void reset(int devices, long memory, long hiddenMemory) {
        reset(devices, memory, hiddenMemory, VERSION);
    }

    /**
     * Resets the simulated CUDA libraries, discarding all resources, counters and records of API misuse.
     *
     * @param memory the memory of each device, in bytes
     * @param hiddenMemory the bytes of each device that are reported as free but cannot be allocated
     * @param version the CUDA version that the driver reports, as 1000 × major + 10 × minor
     */
    static void reset(int devices, long memory, long hiddenMemory, int version) {
        require();
        driver.getFunction("stand_in_reset").invokeVoid(new Object[] {devices, memory, hiddenMemory, version});
    }

    /**
     * Makes the nth CUDA call from now fail, counting only calls whose names start with the prefix.
     *
     * @param sticky whether the later calls fail too, as after a sticky CUDA error
     */
    static void fail(String prefix, long nth, boolean sticky) {
        driver.getFunction("stand_in_fail").invokeVoid(new Object[] {prefix, nth, sticky ? 1 : 0});
    }

    /** Makes the next factorization report the given LAPACK {@code info} code, and fill its matrix with NaN. */
    static void forceInfo(int info) {
        driver.getFunction("stand_in_force_info").invokeVoid(new Object[] {info});
    }

    static long count(String name, int device) {
        return driver.getFunction("stand_in_count").invokeLong(new Object[] {name, device});
    }

    static long total(String name, int devices) {
        return IntStream.range(0, devices)
                .mapToLong(device -> count(name, device))
                .sum();
    }

    /** Returns the number of resources and context references that have not been released. */
    static long unreleasedCount() {
        return driver.getFunction("stand_in_held").invokeLong(new Object[0]);
    }

    /**
     * Asserts that the simulated CUDA libraries have recorded no misuse of the CUDA API, and that all resources have
     * been released.
     */
    static void assertClean() {
        if (driver != null) {
            assertThat(driver.getFunction("stand_in_violations").invokeString(new Object[0], false))
                    .isEmpty();
            assertThat(unreleasedCount()).as("things still held").isZero();
        }
    }
}
