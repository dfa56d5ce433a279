/**
 * What a careful user would write by hand, with no work that a correct result does not need.
 * It may use Camel, Netty and Jackson, and nothing of the component.
 */
@NullMarked
package io.github.camelrfid.benchmarks.baseline;

import org.jspecify.annotations.NullMarked;
