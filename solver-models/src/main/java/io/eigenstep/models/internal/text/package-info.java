/**
 * Text handling shared by the model file formats: decoding, tokenizing, input errors with line numbers, spelling
 * suggestions and size limits.
 */
@NullMarked
package io.eigenstep.models.internal.text;

import org.jspecify.annotations.NullMarked;
