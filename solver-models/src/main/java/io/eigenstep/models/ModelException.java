package io.eigenstep.models;

import java.io.IOException;
import java.util.OptionalInt;

/**
 * Thrown when a model file is invalid or uses an unsupported feature. The message has the form {@code file:line:
 * cause}, or {@code file: cause} if the error concerns no particular line.
 */
public final class ModelException extends IOException {
    private static final long serialVersionUID = 1;

    private final int line;

    ModelException(String file, int line, String cause) {
        super(file + (line > 0 ? ":" + line : "") + ": " + cause);
        this.line = line;
    }

    /**
     * Returns the number of the line that contains the error.
     *
     * @return the line number, counted from 1, or an empty value if the error concerns the file as a whole
     */
    public OptionalInt line() {
        return line > 0 ? OptionalInt.of(line) : OptionalInt.empty();
    }
}
