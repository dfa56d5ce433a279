/** The read filters: {@code antennas}, {@code minRssi}, {@code ids} and {@code repeatAfter}. */
@NullMarked
package io.github.camelrfid.internal.delivery.filter;

import org.jspecify.annotations.NullMarked;
