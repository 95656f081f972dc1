package io.eigenstep.models;

import java.io.IOException;
import java.util.OptionalInt;

/** A file is not a model that can be solved. The message is {@code file:line: cause}. */
public final class ModelException extends IOException {
    private static final long serialVersionUID = 1;

    private final int line;

    ModelException(String file, int line, String cause) {
        super(file + (line > 0 ? ":" + line : "") + ": " + cause);
        this.line = line;
    }

    /** The line at fault, counted from 1, unless the fault is in the file as a whole. */
    public OptionalInt line() {
        return line > 0 ? OptionalInt.of(line) : OptionalInt.empty();
    }
}
