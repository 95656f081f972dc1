/** The three-stage Radau IIA method. */
@NullMarked
package io.eigenstep.internal.method.radau;

import org.jspecify.annotations.NullMarked;
