/**
 * What stands around a gateway: readers that cost next to nothing, a slow line and a broker.
 * It may use the simulator, and nothing of the component.
 */
@NullMarked
package io.github.camelrfid.benchmarks.load;

import org.jspecify.annotations.NullMarked;
