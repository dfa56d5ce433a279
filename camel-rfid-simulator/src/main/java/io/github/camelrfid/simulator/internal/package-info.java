/**
 * What all simulated readers share: links, faults, the record of requests. Not API.
 * Uses the simulator's public interfaces and values, and knows no family.
 */
@NullMarked
package io.github.camelrfid.simulator.internal;

import org.jspecify.annotations.NullMarked;
