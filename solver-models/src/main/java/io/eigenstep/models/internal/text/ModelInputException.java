package io.eigenstep.models.internal.text;

/** A fault in a model's text. {@code Model} adds the file's name on the way out. */
public final class ModelInputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** A quotation is cut short here, so that a message stays one line whatever the file holds. */
    private static final int LONGEST_QUOTATION = 60;

    private final int line;
    private final String reason;

    /** A fault at a line, counted from 1, or at 0 for the file as a whole. */
    public ModelInputException(int line, String reason) {
        super(reason);
        this.line = line;
        this.reason = reason;
    }

    /** A piece of the file, made fit for a message. */
    public static String quote(String text) {
        String shown = text.length() > LONGEST_QUOTATION ? text.substring(0, LONGEST_QUOTATION) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
    }

    public int line() {
        return line;
    }

    public String reason() {
        return reason;
    }
}
