/**
 * The EPC codec of the GS1 Tag Data Standard: bits, URIs, element strings and Digital Links.
 * Uses only the JDK.
 */
@NullMarked
package io.github.camelrfid.gs1;

import org.jspecify.annotations.NullMarked;
