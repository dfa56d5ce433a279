/**
 * Keeps a route from repeating a command that changes a tag or reader, such as a tag write, when an event is retried or
 * a reader's database returns the same record again.
 */
@NullMarked
package io.github.camelrfid.internal.delivery.journal;

import org.jspecify.annotations.NullMarked;
