/** Example: writes an EPCIS file for each tag that passes through a door with an antenna on each side. */
@NullMarked
package io.github.camelrfid.examples.dockdoor;

import org.jspecify.annotations.NullMarked;
