/**
 * Helpers for the benchmark of {@code rfid serve}: the JVM that runs the gateway, simulated browsers that show the
 * gateway's web page, and a webhook that receives the events.
 */
@NullMarked
package io.github.camelrfid.benchmarks.site;

import org.jspecify.annotations.NullMarked;
