/**
 * Readers and tags in software. Shares no code with the component, so that a driver's mistake cannot cancel itself out.
 */
@NullMarked
package io.github.camelrfid.simulator;

import org.jspecify.annotations.NullMarked;
