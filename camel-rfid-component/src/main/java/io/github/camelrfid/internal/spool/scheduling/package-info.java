/**
 * Chooses which spooled event to deliver next. Keeps each tag's events in order, and schedules retries so that a
 * failing tag does not block other tags.
 */
@NullMarked
package io.github.camelrfid.internal.spool.scheduling;

import org.jspecify.annotations.NullMarked;
