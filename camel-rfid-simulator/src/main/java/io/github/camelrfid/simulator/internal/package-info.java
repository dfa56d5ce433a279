/**
 * The parts that all simulated readers share: the engine, links, faults and the request log. Nothing in this package or
 * its subpackages is API.
 *
 * <p>These packages never import the public simulator package, which is built on top of them. This package also depends
 * on no reader protocol.
 */
@NullMarked
package io.github.camelrfid.simulator.internal;

import org.jspecify.annotations.NullMarked;
