/** The Camel component {@code rfid}, with its endpoint, options and header names. */
@NullMarked
package io.github.camelrfid.component;

import org.jspecify.annotations.NullMarked;
