package io.eigenstep.cli.sweep;

import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.option.OutputFiles;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import org.jspecify.annotations.Nullable;

/**
 * An append-only output of a sweep that can be truncated to an earlier checkpoint when the sweep resumes. A checkpoint
 * is identified by a {@link #mark}, which holds a length and a checksum. Writes do not go through a
 * {@code FileChannel}, because a thread interrupt would close the channel.
 */
final class ResumableFile implements Closeable {
    private final OutputStream out;
    /** The underlying regular file, or null for standard output, a pipe, a device or discarded output. */
    private final @Nullable RandomAccessFile file;

    private final Checksum checksum = new CRC32C();
    private final boolean ownsStream;
    /**
     * Number of bytes at the start of the output that have been written, or read back when resuming. The
     * {@link #checksum} covers exactly these bytes.
     */
    private long length;

    private ResumableFile(OutputStream out, @Nullable RandomAccessFile file, boolean ownsStream) {
        this.out = new BufferedOutputStream(out);
        this.file = file;
        this.ownsStream = ownsStream;
    }

    /**
     * Opens an output without truncating an existing file. A regular file is locked against other sweeps.
     *
     * @param target a file name, "-" for standard output, or null to discard all text
     */
    static ResumableFile open(@Nullable String target, Console console) throws IOException {
        if (target == null || target.equals(OutputFiles.STANDARD_OUTPUT)) {
            return new ResumableFile(target == null ? OutputStream.nullOutputStream() : console.out(), null, false);
        }
        if (!isFile(target)) {
            return new ResumableFile(new FileOutputStream(target), null, true);
        }
        RandomAccessFile file = new RandomAccessFile(target, "rw");
        if (isInUse(file)) {
            file.close();
            throw new IllegalArgumentException("cannot write " + target + ": another sweep is writing it");
        }
        return new ResumableFile(new FileOutputStream(file.getFD()), file, true);
    }

    /**
     * Returns whether the target is a regular file, existing or yet to be created, and so can be read back. Returns
     * false for standard output, pipes and devices.
     */
    static boolean isFile(String target) {
        Path path = Path.of(target);
        return !target.equals(OutputFiles.STANDARD_OUTPUT)
                && !path.startsWith("/dev/fd")
                && !path.toString().startsWith("/dev/std")
                && (Files.isRegularFile(path) || !Files.exists(path));
    }

    /**
     * Tries to lock the file, and returns true if another writer holds the lock. Returns false on a file system without
     * locking.
     */
    private static boolean isInUse(RandomAccessFile file) {
        try {
            return file.getChannel().tryLock() == null;
        } catch (OverlappingFileLockException inThisProcess) {
            return true;
        } catch (IOException noLocksOnThisFileSystem) {
            return false;
        }
    }

    /**
     * Checks that the start of the file is unchanged since a checkpoint, by reading the file up to the length that it
     * had then.
     *
     * @param mark the length and checksum that {@link #mark} returned at the checkpoint
     * @return true if both match the file, and false if that part of the file has changed
     */
    boolean verifyUpTo(String mark) throws IOException {
        long wanted = Long.parseLong(mark.substring(0, Math.max(0, mark.indexOf(' '))));
        byte[] buffer = new byte[1 << 16];
        while (file != null && length < wanted) {
            int count = file.read(buffer, 0, (int) Math.min(buffer.length, wanted - length));
            if (count < 0) {
                break;
            }
            checksum.update(buffer, 0, count);
            length += count;
        }
        return mark.equals(mark());
    }

    /**
     * Resets the length and the checksum to those of an empty file, so that a following {@link #truncate} discards all
     * content.
     */
    void rewind() {
        checksum.reset();
        length = 0;
    }

    /** Truncates the file to the length verified or written so far, and positions it there for appending. */
    void truncate() throws IOException {
        if (file != null) {
            file.setLength(length);
            file.seek(length);
        }
    }

    void append(String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.write(bytes);
        checksum.update(bytes, 0, bytes.length);
        length += bytes.length;
    }

    /**
     * Flushes the text written so far and, for a regular file, forces it to the storage device so that it survives a
     * power failure.
     */
    void sync() throws IOException {
        out.flush();
        if (file != null) {
            file.getFD().sync();
        }
    }

    /**
     * Returns a string that identifies the content so far, for storing in a checkpoint: its length in bytes and its
     * CRC-32C, separated by a space.
     */
    String mark() {
        return length + " " + checksum.getValue();
    }

    @Override
    public void close() throws IOException {
        if (ownsStream) {
            out.close();
        } else {
            out.flush();
        }
    }
}
