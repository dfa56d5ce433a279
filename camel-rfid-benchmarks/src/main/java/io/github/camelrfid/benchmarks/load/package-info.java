/**
 * The systems that the code under test connects to: stub readers, a throttled serial line and a Kafka broker. This
 * package may use the simulator, but not the component.
 */
@NullMarked
package io.github.camelrfid.benchmarks.load;

import org.jspecify.annotations.NullMarked;
