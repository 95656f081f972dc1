package io.eigenstep.cli.sweep.table;

/** A cell, by its row and its column, both counted from 1. */
record CellPosition(long row, int column) {
    private static final int LONGEST_QUOTE = 40;

    IllegalArgumentException fault(String cause) {
        return new IllegalArgumentException("row " + row + ", column " + column + ": " + cause);
    }

    static String quote(String cell) {
        return "'" + (cell.length() > LONGEST_QUOTE ? cell.substring(0, LONGEST_QUOTE) + "..." : cell) + "'";
    }
}
