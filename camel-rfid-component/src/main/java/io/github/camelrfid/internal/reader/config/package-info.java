/**
 * A reader's configuration as one document in human units, over the sections of bytes in which the reader keeps it.
 * Uses operations, fields and the session, and knows no family.
 */
@NullMarked
package io.github.camelrfid.internal.reader.config;

import org.jspecify.annotations.NullMarked;
