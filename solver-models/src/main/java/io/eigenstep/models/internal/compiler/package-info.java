/**
 * Compiles expressions to JVM bytecode. The compiler receives only operations, numbers and indices, so no text of a
 * model file can enter the generated code.
 */
@NullMarked
package io.eigenstep.models.internal.compiler;

import org.jspecify.annotations.NullMarked;
