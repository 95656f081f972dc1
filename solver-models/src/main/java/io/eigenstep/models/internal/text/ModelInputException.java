package io.eigenstep.models.internal.text;

/**
 * An error in the text of a model or in the values given for it, with a line number but no file name. {@code Model}
 * converts it to a public exception, adding the file name when reading a file.
 */
public final class ModelInputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /**
     * Maximum number of characters of the file that an error message quotes, so that the message fits on one line
     * whatever the file contains.
     */
    private static final int MAX_QUOTE_LENGTH = 60;

    private final int line;
    private final String reason;

    /** Creates an error for the given line, counted from 1. Line 0 stands for the file as a whole. */
    public ModelInputException(int line, String reason) {
        super(reason);
        this.line = line;
        this.reason = reason;
    }

    /**
     * Returns text from the file in single quotes for use in a message, truncated if long and with control characters
     * replaced by question marks.
     */
    public static String quote(String text) {
        String shown = text.length() > MAX_QUOTE_LENGTH ? text.substring(0, MAX_QUOTE_LENGTH) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
    }

    public int line() {
        return line;
    }

    public String reason() {
        return reason;
    }
}
