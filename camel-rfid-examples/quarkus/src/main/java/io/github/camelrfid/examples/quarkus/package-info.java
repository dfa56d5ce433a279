/**
 * An example: a route in Quarkus.
 * Uses Camel Quarkus and the component's public API.
 */
@NullMarked
package io.github.camelrfid.examples.quarkus;

import org.jspecify.annotations.NullMarked;
