/** Reads BioNetGen ({@code .net}) and XPPAUT ({@code .ode}) model files and compiles them into ODE or DAE problems. */
module io.eigenstep.models {
    requires transitive io.eigenstep;
    requires org.apache.commons.numbers.gamma;
    requires org.apache.commons.text;
    requires org.objectweb.asm;

    exports io.eigenstep.models;
}
