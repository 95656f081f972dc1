/** Integration with a tableau in Li's general form. */
@NullMarked
package io.eigenstep.internal.method.li;

import org.jspecify.annotations.NullMarked;
