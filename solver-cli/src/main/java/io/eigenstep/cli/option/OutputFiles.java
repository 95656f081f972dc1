package io.eigenstep.cli.option;

import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.plot.Charts;
import io.eigenstep.cli.run.LoadedProblem;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The files that a command writes. One that cannot be written, or that would overwrite another in use, is refused
 * before any work is done.
 */
public final class OutputFiles {
    public static final String STANDARD_OUTPUT = "-";

    private final List<Path> inUse = new ArrayList<>();

    /** For a command that reads no file. */
    public OutputFiles() {}

    public OutputFiles(LoadedProblem loaded) {
        if (loaded.file() != null) {
            inUse.add(loaded.file());
        }
    }

    /** Keeps a file that the command reads from being overwritten. */
    public OutputFiles protecting(Path file) {
        inUse.add(file);
        return this;
    }

    public void checkPlot(@Nullable Path plot) throws IOException {
        if (plot != null) {
            Charts.checkFormat(plot);
            check(plot);
        }
    }

    public void checkText(@Nullable String target) throws IOException {
        if (target != null && !target.equals(STANDARD_OUTPUT)) {
            check(Path.of(target));
        }
    }

    private void check(Path file) throws IOException {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(file)) {
            throw new IllegalArgumentException("cannot write " + file + ": it is a folder");
        }
        if (!Files.isDirectory(folder)) {
            throw new IllegalArgumentException("cannot write " + file + ": there is no folder " + folder);
        }
        boolean exists = Files.exists(file);
        if (!Files.isWritable(exists ? file : folder)) {
            throw new IllegalArgumentException("cannot write " + file + ": permission denied");
        }
        Path real = folder.toRealPath().resolve(file.getFileName());
        for (Path other : inUse) {
            if (exists
                    ? Files.isRegularFile(file) && Files.exists(other) && Files.isSameFile(file, other)
                    : real.equals(other)) {
                throw new IllegalArgumentException("cannot write " + file + ": this command uses it already");
            }
        }
        inUse.add(real);
    }

    /** Opens a target. Closing the writer leaves standard output open. */
    public static Writer open(String target, Console console) throws IOException {
        if (!target.equals(STANDARD_OUTPUT)) {
            return Files.newBufferedWriter(Path.of(target));
        }
        return new BufferedWriter(new OutputStreamWriter(console.out(), StandardCharsets.UTF_8)) {
            @Override
            public void close() throws IOException {
                flush();
            }
        };
    }
}
