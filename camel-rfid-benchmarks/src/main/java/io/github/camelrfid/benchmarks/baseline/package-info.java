/**
 * The baselines that the component is compared with: the minimal correct code that a careful user would write by hand.
 * This package may use Camel, Netty and Jackson, but not the component.
 */
@NullMarked
package io.github.camelrfid.benchmarks.baseline;

import org.jspecify.annotations.NullMarked;
