/**
 * The Camel component {@code rfid}: its endpoint, options, headers and type converters.
 * Uses every other package.
 */
@NullMarked
package io.github.camelrfid.component;

import org.jspecify.annotations.NullMarked;
