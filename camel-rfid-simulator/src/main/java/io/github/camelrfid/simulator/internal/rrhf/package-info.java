/**
 * The rrhf reader: its frames, 84 commands, settings and auto inventory.
 * Uses the shared internals and HF tags, and no other family.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.rrhf;

import org.jspecify.annotations.NullMarked;
