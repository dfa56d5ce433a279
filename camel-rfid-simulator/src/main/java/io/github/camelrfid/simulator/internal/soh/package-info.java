/**
 * The soh reader: its frames, 17 commands, configuration and database.
 * Uses the shared internals and Gen2 tags, and no other family.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.soh;

import org.jspecify.annotations.NullMarked;
