/**
 * Joins running readers to presence trackers: groups, zones, and when each reader is really reading.
 * Uses presence, delivery and below, and knows nothing of Camel.
 */
@NullMarked
package io.github.camelrfid.internal.presence;

import org.jspecify.annotations.NullMarked;
