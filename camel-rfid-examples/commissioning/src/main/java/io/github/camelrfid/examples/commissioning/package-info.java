/**
 * An example: a blank tag gets an EPC, a password and a lock, and is verified.
 * Uses Camel Main and the component's public API.
 */
@NullMarked
package io.github.camelrfid.examples.commissioning;

import org.jspecify.annotations.NullMarked;
