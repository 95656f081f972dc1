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
 * An output of a sweep, which only grows, and can be cut back to an earlier mark. It writes through no channel, since
 * an interrupt would close that.
 */
final class ResumableFile implements Closeable {
    private final OutputStream out;
    private final @Nullable RandomAccessFile file;
    private final Checksum checksum = new CRC32C();
    private final boolean ownsStream;
    private long length;

    private ResumableFile(OutputStream out, @Nullable RandomAccessFile file, boolean ownsStream) {
        this.out = new BufferedOutputStream(out);
        this.file = file;
        this.ownsStream = ownsStream;
    }

    /** Opens a target, and leaves what a file holds as it is. With none, the text is dropped. */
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

    /** Whether a target is a file that can be read again, and not a pipe or a device. */
    static boolean isFile(String target) {
        Path path = Path.of(target);
        return !target.equals(OutputFiles.STANDARD_OUTPUT)
                && !path.startsWith("/dev/fd")
                && !path.toString().startsWith("/dev/std")
                && (Files.isRegularFile(path) || !Files.exists(path));
    }

    private static boolean isInUse(RandomAccessFile file) {
        try {
            return file.getChannel().tryLock() == null;
        } catch (OverlappingFileLockException inThisProcess) {
            return true;
        } catch (IOException noLocksOnThisFileSystem) {
            return false;
        }
    }

    /** Reads up to a mark, and tells whether the file begins with what it held then. */
    boolean standAt(String mark) throws IOException {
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

    /** Forgets any mark that it stands at. */
    void rewind() {
        checksum.reset();
        length = 0;
    }

    /** Drops what lies beyond the present length. */
    void cut() throws IOException {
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

    /** Returns once the text so far would survive a loss of power. */
    void sync() throws IOException {
        out.flush();
        if (file != null) {
            file.getFD().sync();
        }
    }

    /** The length of the text so far, and its CRC-32C. */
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
