/**
 * An example: two readers in one presence group, into EPCIS files.
 * Uses Camel Main, the component's public API and the simulator.
 */
@NullMarked
package io.github.camelrfid.examples.dockdoor;

import org.jspecify.annotations.NullMarked;
