/** Parses BioNetGen {@code .net} reaction networks and compiles them into ODE problems. */
@NullMarked
package io.eigenstep.models.internal.format.net;

import org.jspecify.annotations.NullMarked;
