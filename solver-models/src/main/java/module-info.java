/** Readers that turn model files into problems. */
module io.eigenstep.models {
    requires transitive io.eigenstep;

    exports io.eigenstep.models;
}
