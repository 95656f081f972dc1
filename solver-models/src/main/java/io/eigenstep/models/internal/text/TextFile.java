package io.eigenstep.models.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Reads a text file into lines. It detects UTF-8, UTF-16 and Windows-1252, and accepts the line terminators LF, CR and
 * CRLF, and any kind of space character.
 */
public final class TextFile {
    /** Maximum size of a model file, in megabytes. For scale, a network of 58,000 reactions takes 2.4 MB. */
    private static final int MAX_MEGABYTES = 128;

    private static final char DOS_END_OF_FILE = 0x1a;
    private static final char MINUS_SIGN = 0x2212;

    private TextFile() {}

    /**
     * Reads a file and returns its lines, with tabs and all other kinds of space character replaced by plain spaces.
     */
    public static List<String> lines(Path file) throws IOException {
        return lines(read(file));
    }

    /**
     * Decodes the content of a file and returns its lines, with tabs and all other kinds of space character replaced by
     * plain spaces.
     *
     * @throws ModelInputException if the content exceeds the size limit or is not text
     */
    public static List<String> lines(byte[] content) {
        if (content.length > MAX_MEGABYTES << 20) {
            throw tooLarge();
        }
        if (isPlainAscii(content)) {
            return new String(content, StandardCharsets.ISO_8859_1)
                    .replace('\t', ' ')
                    .lines()
                    .toList();
        }
        String text = decode(content);
        if (text.indexOf('\0') >= 0) {
            throw new ModelInputException(0, "this is not a text file; if it is compressed, unpack it first");
        }
        StringBuilder plain = new StringBuilder(text.length());
        text.codePoints().forEach(codePoint -> appendNormalized(codePoint, plain));
        return plain.toString().lines().toList();
    }

    /** Returns true if every byte is a printable ASCII character, a tab or a line terminator. */
    private static boolean isPlainAscii(byte[] content) {
        for (byte code : content) {
            if (code < ' ' && code != '\n' && code != '\r' && code != '\t') {
                return false;
            }
        }
        return true;
    }

    /**
     * Appends a character in normalized form: any kind of space becomes a plain space, and the Unicode minus sign a
     * hyphen. The DOS end-of-file mark is dropped, as is the Unicode category FORMAT, which covers byte-order marks and
     * zero-width characters.
     */
    private static void appendNormalized(int codePoint, StringBuilder plain) {
        int type = Character.getType(codePoint);
        if (type == Character.SPACE_SEPARATOR || codePoint == '\t' || codePoint == '\f') {
            plain.append(' ');
        } else if (type != Character.FORMAT && codePoint != DOS_END_OF_FILE) {
            plain.appendCodePoint(codePoint == MINUS_SIGN ? '-' : codePoint);
        }
    }

    /**
     * Returns the bytes of a file. A pipe reports no size, so reading stops one byte past the size limit, which is
     * enough for {@link #lines(byte[])} to reject the content.
     *
     * @throws ModelInputException if the reported size of the file exceeds the limit
     */
    public static byte[] read(Path file) throws IOException {
        int limit = MAX_MEGABYTES << 20;
        if (Files.size(file) > limit) {
            throw tooLarge();
        }
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(limit + 1);
        }
    }

    private static ModelInputException tooLarge() {
        return new ModelInputException(0, "the file is larger than the limit of " + MAX_MEGABYTES + " MB");
    }

    private static String decode(byte[] bytes) {
        if (bytes.length >= 2) {
            // Detect UTF-16 and its byte order from the first two bytes. They are either a byte-order mark or, if the
            // text starts with an ASCII character, one zero and one nonzero byte.
            int first = bytes[0] & 0xff;
            int second = bytes[1] & 0xff;
            if ((first == 0xff && second == 0xfe) || (first != 0 && second == 0)) {
                return new String(bytes, StandardCharsets.UTF_16LE);
            }
            if ((first == 0xfe && second == 0xff) || (first == 0 && second != 0)) {
                return new String(bytes, StandardCharsets.UTF_16BE);
            }
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
