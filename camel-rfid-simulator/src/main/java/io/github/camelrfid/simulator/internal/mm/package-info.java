/**
 * The mm reader: its frames, commands, settings and active reading.
 * Uses the shared internals and Gen2 tags, and no other family.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.mm;

import org.jspecify.annotations.NullMarked;
