/**
 * The benchmarks and their report. Most benchmarks compare several variants, such as the component and a hand-written
 * baseline, and run each variant in its own child JVM. This package may use all its subpackages.
 */
@NullMarked
package io.github.camelrfid.benchmarks;

import org.jspecify.annotations.NullMarked;
