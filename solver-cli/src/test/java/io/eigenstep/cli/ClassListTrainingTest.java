package io.eigenstep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassListTrainingTest {
    @Test
    void everyTrainingCommandSucceeds(@TempDir Path folder) throws IOException {
        assertThat(ClassListTraining.run(folder)).isTrue();
        assertThat(folder.resolve("stats.json")).content().contains("multigrid");
    }
}
