/** Example: writes EPCIS files for tags that pass two readers in one presence group. */
@NullMarked
package io.github.camelrfid.examples.dockdoor;

import org.jspecify.annotations.NullMarked;
