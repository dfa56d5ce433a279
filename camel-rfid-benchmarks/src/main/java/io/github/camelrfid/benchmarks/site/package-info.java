/** The parts of the benchmark of {@code rfid serve}: the JVM under test, its open pages, and its webhook. */
@NullMarked
package io.github.camelrfid.benchmarks.site;

import org.jspecify.annotations.NullMarked;
