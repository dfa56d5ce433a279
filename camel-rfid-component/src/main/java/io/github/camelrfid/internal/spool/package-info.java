/** The spool: an event buffer on disk, with one thread that commits events and one that delivers them. */
@NullMarked
package io.github.camelrfid.internal.spool;

import org.jspecify.annotations.NullMarked;
