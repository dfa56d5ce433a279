/**
 * One side of a comparison in a JVM of its own, and the handle that steers it.
 * It may use the component's API and the baselines.
 */
@NullMarked
package io.github.camelrfid.benchmarks.gateway;

import org.jspecify.annotations.NullMarked;
