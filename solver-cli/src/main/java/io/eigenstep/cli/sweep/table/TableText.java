package io.eigenstep.cli.sweep.table;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/**
 * The text of a table file, decoded with an automatically detected character encoding.
 *
 * @param reader the whole text, without a byte-order mark
 * @param beginning a copy of the initial part of the text, for header detection
 */
record TableText(BufferedReader reader, String beginning) {
    /**
     * Number of bytes at the start of the file that are examined to detect the encoding and the header. This suffices
     * for tens of thousands of columns.
     */
    static final int BEGINNING_BYTES = 1 << 20;

    private static final Pattern BLANKS = Pattern.compile("[\\p{Zs}\\s]");

    /**
     * Characters that are removed from cells: byte-order marks, zero-width and other format characters, and the DOS
     * end-of-file character.
     */
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}\\x1a]");

    private static final char BYTE_ORDER_MARK = 0xfeff;

    static TableText of(InputStream source) throws IOException {
        InputStream bytes = new BufferedInputStream(source);
        bytes.mark(BEGINNING_BYTES);
        byte[] first = bytes.readNBytes(BEGINNING_BYTES);
        bytes.reset();
        Charset charset = charsetOf(first);
        String beginning = new String(first, charset);
        if (beginning.indexOf(0) >= 0) {
            throw new IllegalArgumentException("this is not a text file; save the sheet as CSV");
        }
        BufferedReader reader = new BufferedReader(new InputStreamReader(bytes, charset));
        int mark = beginning.indexOf(BYTE_ORDER_MARK) == 0 ? (int) reader.skip(1) : 0;
        return new TableText(reader, beginning.substring(mark));
    }

    /**
     * Detects the encoding from the first bytes. UTF-16 is recognized by its byte-order mark or by a zero byte in the
     * first character. Other text is read as UTF-8 if it is valid UTF-8, and otherwise as Windows-1252.
     */
    private static Charset charsetOf(byte[] first) {
        int pair = first.length < 2
                ? 0
                : Short.toUnsignedInt(ByteBuffer.wrap(first).getShort());
        if (pair == BYTE_ORDER_MARK || (pair > 0 && first[0] == 0)) {
            return StandardCharsets.UTF_16BE;
        }
        if (pair == Character.reverseBytes(BYTE_ORDER_MARK) || (pair > 0 && first[1] == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        boolean malformed = StandardCharsets.UTF_8
                .newDecoder()
                .decode(ByteBuffer.wrap(first), CharBuffer.allocate(first.length), first.length < BEGINNING_BYTES)
                .isError();
        return malformed ? Charset.forName("windows-1252") : StandardCharsets.UTF_8;
    }

    /**
     * Returns the text of a cell with invisible characters removed, each whitespace character replaced by a plain
     * space, and leading and trailing spaces stripped.
     */
    static String cleaned(String cell) {
        boolean plain = cell.chars().allMatch(letter -> letter > ' ' && letter <= '~');
        return plain
                ? cell
                : BLANKS.matcher(INVISIBLE.matcher(cell).replaceAll(""))
                        .replaceAll(" ")
                        .strip();
    }
}
