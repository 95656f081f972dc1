package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.text.ModelInputException;

/**
 * A statement's text, with its continuations joined and its arrays written out.
 *
 * @param number that of its first line in the file
 * @param isRepeated whether it is one of an array
 */
record Line(int number, String text, boolean isRepeated) {
    ModelInputException fault(String reason) {
        return new ModelInputException(number, reason);
    }

    ModelInputException unsupported(String construct) {
        return fault(construct + " is not supported");
    }
}
