/** Small example programs, each of which demonstrates one part of the API. */
@NullMarked
package io.eigenstep.examples;

import org.jspecify.annotations.NullMarked;
