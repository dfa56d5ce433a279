/** Keeps a retried event, or a database record that is read again, from sending the same change to a reader twice. */
@NullMarked
package io.github.camelrfid.internal.delivery.journal;

import org.jspecify.annotations.NullMarked;
