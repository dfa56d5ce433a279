/**
 * The immutable events that a consumer passes to its route, and their JSON form.
 */
@NullMarked
package io.github.camelrfid.event;

import org.jspecify.annotations.NullMarked;
