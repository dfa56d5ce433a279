/**
 * The outbox on disk: events in SQLite, and the order in which they start.
 * Uses delivery and below, and sqlite-jdbc, which no other package names.
 */
@NullMarked
package io.github.camelrfid.internal.spool;

import org.jspecify.annotations.NullMarked;
