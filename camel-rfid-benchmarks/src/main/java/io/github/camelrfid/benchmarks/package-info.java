/**
 * The benchmarks and their report. A benchmark compares contenders, such as the component and a hand-written baseline.
 * Each contender runs in its own child JVM, called a gateway. This package may use all its subpackages.
 */
@NullMarked
package io.github.camelrfid.benchmarks;

import org.jspecify.annotations.NullMarked;
