/**
 * The Camel component {@code rfid}: its endpoint, options and headers.
 * Uses every other package.
 */
@NullMarked
package io.github.camelrfid.component;

import org.jspecify.annotations.NullMarked;
