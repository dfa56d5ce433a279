/**
 * The spool's files: their SQLite schema, the encoding of events, locking and damage detection. No other package uses
 * sqlite-jdbc.
 */
@NullMarked
package io.github.camelrfid.internal.spool.storage;

import org.jspecify.annotations.NullMarked;
