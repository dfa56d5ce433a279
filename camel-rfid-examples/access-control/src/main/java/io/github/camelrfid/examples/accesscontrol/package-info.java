/**
 * An example: a known HF card pulses a relay and beeps.
 * Uses Camel Main and the component's public API.
 */
@NullMarked
package io.github.camelrfid.examples.accesscontrol;

import org.jspecify.annotations.NullMarked;
