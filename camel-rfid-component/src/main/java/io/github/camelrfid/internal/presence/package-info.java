/**
 * Connects running readers to presence trackers: manages presence groups, maps antennas to zones, and measures how long
 * each reader has been reading. This package does not depend on Camel.
 */
@NullMarked
package io.github.camelrfid.internal.presence;

import org.jspecify.annotations.NullMarked;
