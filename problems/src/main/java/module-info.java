/** Standard stiff test problems. */
@SuppressWarnings("requires-automatic")
module io.eigenstep.problems {
    requires transitive io.eigenstep;
    requires org.locationtech.jts;

    exports io.eigenstep.problems;
}
