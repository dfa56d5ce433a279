/** The types that the EPC codec shares with the drivers and the command line. They are not part of the API. */
@NullMarked
package io.github.camelrfid.gs1.internal;

import org.jspecify.annotations.NullMarked;
