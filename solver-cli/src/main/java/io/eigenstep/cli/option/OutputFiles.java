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
 * Validates and opens the output files of a command. A file that is not writable, or that is also an input or another
 * output of the command, is rejected before any computation starts.
 */
public final class OutputFiles {
    /** The file name that denotes standard output. */
    public static final String STANDARD_OUTPUT = "-";

    /** The input files and the output files checked so far, none of which a further output may overwrite. */
    private final List<Path> inUse = new ArrayList<>();

    /** Creates an instance for a command that has no input file. */
    public OutputFiles() {}

    /** Creates an instance that protects the problem's model file, if there is one, from being overwritten. */
    public OutputFiles(LoadedProblem loaded) {
        if (loaded.file() != null) {
            inUse.add(loaded.file());
        }
    }

    /** Registers an input file, so that no output may overwrite it, and returns this object. */
    public OutputFiles protecting(Path file) {
        inUse.add(file);
        return this;
    }

    /** Checks the format and the path of a plot file, and reserves the path. Does nothing for null. */
    public void checkPlot(@Nullable Path plot) throws IOException {
        if (plot != null) {
            Charts.checkFormat(plot);
            check(plot);
        }
    }

    /** Checks and reserves the path of a text output. Does nothing for null or for standard output. */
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

    /**
     * Opens a UTF-8 writer on the named file, or on standard output if the name is "-". Closing the writer leaves
     * standard output open.
     */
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
