/** Steps that keep two solutions from moving apart, and the certificate of a run. */
@NullMarked
package io.eigenstep.internal.method.contractive;

import org.jspecify.annotations.NullMarked;
