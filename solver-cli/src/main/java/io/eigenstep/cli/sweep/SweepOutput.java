package io.eigenstep.cli.sweep;

import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.output.CsvRows;
import io.eigenstep.cli.sweep.SweepRunner.Report;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * The output files of a sweep, with checkpointing so that an interrupted sweep can be resumed.
 *
 * <p>While the sweep is unfinished, a checkpoint file lies beside the output. It holds a hash that identifies the
 * sweep, the {@link SweepTotals} so far, and the lengths up to which the outputs contain complete runs. The checkpoint
 * is replaced atomically, and only after the rows that it covers are on disk. However the process ends, the same
 * command can therefore truncate the outputs to those lengths and continue.
 */
final class SweepOutput implements Closeable {
    /**
     * Suffix that is appended to the name of the output file to name the checkpoint file, from which an interrupted
     * sweep is resumed.
     */
    static final String CHECKPOINT_SUFFIX = ".resume";

    /** Version of the checkpoint file's format. */
    private static final String FORMAT = "1";
    /**
     * A checkpoint for resuming the sweep is saved after a run if at least this many nanoseconds have passed since the
     * previous checkpoint.
     */
    private static final long CHECKPOINT_INTERVAL_NANOS = 1_000_000_000;

    private final ResumableFile rows;
    private final ResumableFile events;
    /** Path of the checkpoint file, or null if the sweep cannot be resumed because an output is not a regular file. */
    private final @Nullable Path checkpointFile;

    /**
     * A hash of the model, the parameter table and the options. A checkpoint is resumed only if it holds the same hash.
     */
    private final String fingerprint;

    private SweepTotals totals = new SweepTotals();
    private long nextSave = System.nanoTime();

    /**
     * Whether the outputs contain exactly the runs counted in {@link #totals}, with no partly written run. A checkpoint
     * is saved only while this is true.
     */
    private boolean consistent;

    SweepOutput(String rowTarget, @Nullable String eventTarget, String fingerprint, Console console)
            throws IOException {
        boolean resumable =
                ResumableFile.isFile(rowTarget) && (eventTarget == null || ResumableFile.isFile(eventTarget));
        this.checkpointFile = resumable ? Path.of(rowTarget + CHECKPOINT_SUFFIX) : null;
        this.fingerprint = fingerprint;
        this.rows = ResumableFile.open(rowTarget, console);
        try {
            this.events = ResumableFile.open(eventTarget, console);
        } catch (IOException | RuntimeException e) {
            rows.close();
            throw e;
        }
    }

    SweepTotals totals() {
        return totals;
    }

    boolean isResumable() {
        return checkpointFile != null;
    }

    /**
     * Prepares the outputs. Resumes an unfinished sweep if there is a valid checkpoint and {@code restart} is false,
     * and otherwise empties the files and writes their headers.
     *
     * @throws IllegalArgumentException if the checkpoint to be resumed is damaged or belongs to another sweep
     */
    void begin(SweepJob job, boolean restart, Console console) throws IOException {
        boolean resumed =
                checkpointFile != null && !restart && Files.exists(checkpointFile) && resume(checkpointFile, console);
        if (!resumed) {
            rows.rewind();
            events.rewind();
        }
        rows.truncate();
        events.truncate();
        if (!resumed) {
            rows.append(job.header(List.of("run", "status"), CsvRows.LEADING));
            events.append(job.eventHeader());
        }
        consistent = true;
        save();
    }

    private boolean resume(Path file, Console console) throws IOException {
        String advice = "; add --restart to overwrite it, or choose another output";
        Properties checkpoint = new Properties();
        try (InputStream in = new FileInputStream(file.toFile())) {
            checkpoint.load(in);
            if (FORMAT.equals(checkpoint.getProperty("format"))
                    && fingerprint.equals(checkpoint.getProperty("sweep"))) {
                return resume(checkpoint, console);
            }
        } catch (IllegalArgumentException damage) {
            checkpoint.clear();
        }
        throw new IllegalArgumentException(
                FORMAT.equals(checkpoint.getProperty("format"))
                        ? file + " belongs to an unfinished sweep with another model, table or options" + advice
                        : file + " is not a note of an unfinished sweep that this version can read" + advice);
    }

    /**
     * Verifies the output files against the checkpoint, and restores the counts of runs and work from it. Returns true
     * on success, and false if an output has changed since the checkpoint, so that the sweep must start again.
     */
    private boolean resume(Properties checkpoint, Console console) throws IOException {
        if (rows.verifyUpTo(checkpoint.getProperty("outputMark", ""))
                && events.verifyUpTo(checkpoint.getProperty("eventsMark", ""))) {
            totals = SweepTotals.load(checkpoint);
            console.printMessage("resuming after run " + totals.runs());
            return true;
        }
        console.printMessage("the output has been changed since the sweep was interrupted, so it starts again");
        return false;
    }

    /** Appends the output of one run, and saves a checkpoint if one is due. */
    void add(Report report) throws IOException {
        consistent = false;
        rows.append(report.rows());
        events.append(report.events());
        totals.add(report);
        consistent = true;
        if (System.nanoTime() - nextSave >= 0) {
            save();
        }
    }

    /**
     * Forces the outputs to disk and replaces the checkpoint file. Does nothing if a run has been written only in part.
     */
    void save() throws IOException {
        if (!consistent) {
            return;
        }
        rows.sync();
        events.sync();
        nextSave = System.nanoTime() + CHECKPOINT_INTERVAL_NANOS;
        if (checkpointFile != null) {
            Properties checkpoint = new Properties();
            checkpoint.setProperty("format", FORMAT);
            checkpoint.setProperty("sweep", fingerprint);
            checkpoint.setProperty("outputMark", rows.mark());
            checkpoint.setProperty("eventsMark", events.mark());
            totals.store(checkpoint);
            Path draft = Path.of(checkpointFile + ".new");
            try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
                checkpoint.store(out, "An unfinished eigenstep sweep. The same command resumes it.");
                out.getFD().sync();
            }
            Files.move(draft, checkpointFile, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** Forces the outputs to disk and deletes the checkpoint file. To be called after the last run. */
    void finish() throws IOException {
        rows.sync();
        events.sync();
        if (checkpointFile != null) {
            Files.deleteIfExists(checkpointFile);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            rows.close();
        } finally {
            events.close();
        }
    }
}
