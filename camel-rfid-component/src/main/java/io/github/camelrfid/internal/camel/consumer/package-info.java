/**
 * The Camel consumers, which turn reader events into exchanges: by scheduled polls, from pushed reads, or on demand for
 * {@code pollEnrich}.
 */
@NullMarked
package io.github.camelrfid.internal.camel.consumer;

import org.jspecify.annotations.NullMarked;
