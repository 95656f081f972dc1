/** Orderings and colourings, which depend on the places of a matrix's entries alone. */
@NullMarked
package io.eigenstep.internal.linalg.graph;

import org.jspecify.annotations.NullMarked;
