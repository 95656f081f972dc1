package io.eigenstep.models.internal.format.ode;

/** A parsed {@code name=formula} pair, with the line on which it appears. */
record Definition(Line line, String name, Term formula) {
    String key() {
        return SymbolTable.key(name);
    }
}
