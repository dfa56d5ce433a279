/**
 * Runs one contender of a comparison, either the component or a baseline, in a child JVM called a gateway. This package
 * may use the component's API and the baselines.
 */
@NullMarked
package io.github.camelrfid.benchmarks.gateway;

import org.jspecify.annotations.NullMarked;
