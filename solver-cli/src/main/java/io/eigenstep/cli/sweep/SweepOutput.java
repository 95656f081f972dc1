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
 * <p>While the sweep is unfinished, a checkpoint file beside the output holds the sweep's fingerprint, its totals, and
 * the lengths up to which the outputs contain complete runs. The checkpoint is replaced atomically, and only after the
 * rows that it covers are on disk. However the process ends, the same command can therefore truncate the outputs to
 * those lengths and continue.
 */
final class SweepOutput implements Closeable {
    /** Suffix that is appended to the name of the output file to name the checkpoint file. */
    static final String NOTE_ENDING = ".resume";

    /** Version of the checkpoint file's format. */
    private static final String FORMAT = "1";
    /** Minimum time between periodic checkpoints, in nanoseconds. */
    private static final long SAVING_NANOS = 1_000_000_000;

    private final ResumableFile rows;
    private final ResumableFile events;
    /** Path of the checkpoint file, or null if the sweep cannot be resumed because an output is not a regular file. */
    private final @Nullable Path note;
    private final String fingerprint;
    private SweepTotals totals = new SweepTotals();
    private long nextSave = System.nanoTime();

    /**
     * Whether the outputs contain exactly the runs counted in {@link #totals}, with no partly written run. A checkpoint
     * is saved only while this is true.
     */
    private boolean whole;

    SweepOutput(String rowTarget, @Nullable String eventTarget, String fingerprint, Console console)
            throws IOException {
        boolean resumable =
                ResumableFile.isFile(rowTarget) && (eventTarget == null || ResumableFile.isFile(eventTarget));
        this.note = resumable ? Path.of(rowTarget + NOTE_ENDING) : null;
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
        return note != null;
    }

    /**
     * Prepares the outputs. Resumes an unfinished sweep if there is a valid checkpoint and {@code restart} is false,
     * and otherwise empties the files and writes their headers.
     *
     * @throws IllegalArgumentException if the checkpoint to be resumed is damaged or belongs to another sweep
     */
    void begin(SweepJob job, boolean restart, Console console) throws IOException {
        boolean resumed = note != null && !restart && Files.exists(note) && resume(note, console);
        if (!resumed) {
            rows.rewind();
            events.rewind();
        }
        rows.cut();
        events.cut();
        if (!resumed) {
            rows.append(job.header(List.of("run", "status"), CsvRows.LEADING));
            events.append(job.eventHeader());
        }
        whole = true;
        save();
    }

    private boolean resume(Path file, Console console) throws IOException {
        String advice = "; add --restart to overwrite it, or choose another output";
        Properties notes = new Properties();
        try (InputStream in = new FileInputStream(file.toFile())) {
            notes.load(in);
            if (FORMAT.equals(notes.getProperty("format")) && fingerprint.equals(notes.getProperty("sweep"))) {
                return resume(notes, console);
            }
        } catch (IllegalArgumentException damage) {
            notes.clear();
        }
        throw new IllegalArgumentException(
                FORMAT.equals(notes.getProperty("format"))
                        ? file + " belongs to an unfinished sweep with another model, table or options" + advice
                        : file + " is not a note of an unfinished sweep that this version can read" + advice);
    }

    /**
     * Verifies the outputs against the checkpoint and restores the totals. Returns false if an output has changed since
     * the checkpoint, in which case the sweep must start again.
     */
    private boolean resume(Properties notes, Console console) throws IOException {
        if (rows.standAt(notes.getProperty("outputMark", "")) && events.standAt(notes.getProperty("eventsMark", ""))) {
            totals = SweepTotals.load(notes);
            console.complain("resuming after run " + totals.runs());
            return true;
        }
        console.complain("the output has been changed since the sweep was interrupted, so it starts again");
        return false;
    }

    /** Appends the output of one run, and saves a checkpoint if one is due. */
    void add(Report report) throws IOException {
        whole = false;
        rows.append(report.rows());
        events.append(report.events());
        totals.add(report);
        whole = true;
        if (System.nanoTime() - nextSave >= 0) {
            save();
        }
    }

    /**
     * Forces the outputs to disk and replaces the checkpoint file. Does nothing if a run has been written only in part.
     */
    void save() throws IOException {
        if (!whole) {
            return;
        }
        rows.sync();
        events.sync();
        nextSave = System.nanoTime() + SAVING_NANOS;
        if (note != null) {
            Properties notes = new Properties();
            notes.setProperty("format", FORMAT);
            notes.setProperty("sweep", fingerprint);
            notes.setProperty("outputMark", rows.mark());
            notes.setProperty("eventsMark", events.mark());
            totals.store(notes);
            Path draft = Path.of(note + ".new");
            try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
                notes.store(out, "An unfinished eigenstep sweep. The same command resumes it.");
                out.getFD().sync();
            }
            Files.move(draft, note, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** Forces the outputs to disk and deletes the checkpoint file. To be called after the last run. */
    void finish() throws IOException {
        rows.sync();
        events.sync();
        if (note != null) {
            Files.deleteIfExists(note);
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
