/**
 * What a consumer hands to its route: immutable events, and their JSON form.
 * Uses the GS1 codec and Jackson.
 */
@NullMarked
package io.github.camelrfid.event;

import org.jspecify.annotations.NullMarked;
