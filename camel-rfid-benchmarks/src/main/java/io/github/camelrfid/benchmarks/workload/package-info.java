/**
 * Runs the code that a benchmark measures (the workload) in a child JVM. The workload is either the component or a
 * baseline to compare it with. This package may use the component's API and the baselines.
 */
@NullMarked
package io.github.camelrfid.benchmarks.workload;

import org.jspecify.annotations.NullMarked;
