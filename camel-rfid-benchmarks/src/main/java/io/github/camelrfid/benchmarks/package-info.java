/**
 * The benchmarks, and the report of their figures.
 * It may use every package below it.
 */
@NullMarked
package io.github.camelrfid.benchmarks;

import org.jspecify.annotations.NullMarked;
