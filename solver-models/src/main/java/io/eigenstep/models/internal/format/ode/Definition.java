package io.eigenstep.models.internal.format.ode;

/** A name and a formula, as a line gives them. */
record Definition(Line line, String name, Term formula) {
    String key() {
        return SymbolTable.key(name);
    }
}
