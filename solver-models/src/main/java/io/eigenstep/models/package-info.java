/**
 * Reads BioNetGen ({@code .net}) and XPPAUT ({@code .ode}) model files into problems that the solver can integrate. The
 * entry point is {@link Model#read}.
 */
@NullMarked
package io.eigenstep.models;

import org.jspecify.annotations.NullMarked;
