/**
 * Encodes and decodes EPCs according to the GS1 Tag Data Standard: bits, URIs, element strings and Digital Links. This
 * package depends only on the JDK.
 */
@NullMarked
package io.github.camelrfid.gs1;

import org.jspecify.annotations.NullMarked;
