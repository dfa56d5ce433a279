/**
 * Text as people write it and as we print it: hex, JSON, encodings, spelling.
 * Uses nothing else of the component.
 */
@NullMarked
package io.github.camelrfid.internal.text;

import org.jspecify.annotations.NullMarked;
