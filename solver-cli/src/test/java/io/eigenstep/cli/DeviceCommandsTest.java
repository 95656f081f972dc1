package io.eigenstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the option {@code --device} and the command {@code devices} on a machine without a GPU. The script .ci/run
 * tests them with simulated GPUs.
 */
class DeviceCommandsTest extends Commands {
    @ParameterizedTest
    @ValueSource(strings = {"gpu", "cuda:", "cuda:0,", "cuda:-1", "cuda:99999999999", "cuda:0,0"})
    void anInvalidDeviceNameIsRejected(String device) {
        assertThat(run("solve hires --device " + device)).isEqualTo(2);
        assertThat(err).hasLineCount(1).containsAnyOf("such as cuda:0,1", "none twice");
    }

    @Test
    void theCpuIsTheDefault() {
        assertThat(run("solve hires --output -")).isZero();
        String plain = out;
        assertThat(run("solve hires --output - --device cpu")).isZero();
        assertThat(out).isEqualTo(plain);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"solve hires --device cuda", "solve hires --device cuda:0,1", "compare hires --device cuda"})
    void withoutCudaTheCommandFailsAndKeepsExistingFiles(String command) throws IOException {
        assumeTrue(run("devices") == 2, "this machine has a GPU");
        assertThat(out).startsWith("cpu");
        assertThat(err).hasLineCount(1).startsWith("eigenstep: CUDA is not available: ");
        String unavailableMessage = err;
        Files.writeString(folder.resolve("old.csv"), "kept");
        assertThat(run(command + " --output ~/old.csv")).isEqualTo(2);
        assertThat(err).isEqualTo(unavailableMessage);
        assertThat(out).isEmpty();
        assertThat(read("old.csv")).isEqualTo("kept");
    }
}
