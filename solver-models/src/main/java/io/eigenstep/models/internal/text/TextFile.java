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

/** Reads text as editors save it: UTF-8, UTF-16 or Windows-1252, with any line ends and any kind of blank. */
public final class TextFile {
    /** A network of 58,000 reactions takes 2.4 MB. */
    private static final int MOST_MEGABYTES = 128;

    private static final char DOS_END_OF_FILE = 0x1a;
    private static final char MINUS_SIGN = 0x2212;

    private TextFile() {}

    /** The file's lines, with every kind of blank turned into a space. */
    public static List<String> lines(Path file) throws IOException {
        return lines(read(file));
    }

    /** The same for the content of one. */
    public static List<String> lines(byte[] content) {
        if (content.length > MOST_MEGABYTES << 20) {
            throw tooLarge();
        }
        String text = decode(content);
        if (text.indexOf('\0') >= 0) {
            throw new ModelInputException(0, "this is not a text file; if it is compressed, unpack it first");
        }
        StringBuilder plain = new StringBuilder(text.length());
        text.codePoints().forEach(letter -> appendPlain(letter, plain));
        return plain.toString().lines().toList();
    }

    /** Byte-order marks and zero-width characters are of the type FORMAT. */
    private static void appendPlain(int letter, StringBuilder plain) {
        int type = Character.getType(letter);
        if (type == Character.SPACE_SEPARATOR || letter == '\t' || letter == '\f') {
            plain.append(' ');
        } else if (type != Character.FORMAT && letter != DOS_END_OF_FILE) {
            plain.appendCodePoint(letter == MINUS_SIGN ? '-' : letter);
        }
    }

    /**
     * The content, of which a pipe, that reports no size, gives no more than {@link #lines(byte[])} needs to refuse it.
     */
    public static byte[] read(Path file) throws IOException {
        int limit = MOST_MEGABYTES << 20;
        if (Files.size(file) > limit) {
            throw tooLarge();
        }
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(limit + 1);
        }
    }

    private static ModelInputException tooLarge() {
        return new ModelInputException(0, "the file is larger than the limit of " + MOST_MEGABYTES + " MB");
    }

    private static String decode(byte[] bytes) {
        if (bytes.length >= 2) {
            // Without a mark, UTF-16 shows in the zero half of its first character.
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
