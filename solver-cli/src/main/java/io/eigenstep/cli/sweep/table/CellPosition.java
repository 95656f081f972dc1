package io.eigenstep.cli.sweep.table;

/** The position of a table cell, for error messages. Rows and columns are counted from 1. */
record CellPosition(long row, int column) {
    private static final int MAX_QUOTE_LENGTH = 40;

    /** Returns an exception whose message is the cause prefixed with this row and column. */
    IllegalArgumentException fault(String cause) {
        return new IllegalArgumentException("row " + row + ", column " + column + ": " + cause);
    }

    /** Returns the text of a cell in quotes for an error message, truncated if it is long. */
    static String quote(String cell) {
        return "'" + (cell.length() > MAX_QUOTE_LENGTH ? cell.substring(0, MAX_QUOTE_LENGTH) + "..." : cell) + "'";
    }
}
