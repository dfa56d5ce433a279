/**
 * Simulated RFID readers and tags for tests and demos. The simulator shares no code with the component, so that a
 * mistake in a driver is not hidden by the same mistake in the simulator.
 */
@NullMarked
package io.github.camelrfid.simulator;

import org.jspecify.annotations.NullMarked;
