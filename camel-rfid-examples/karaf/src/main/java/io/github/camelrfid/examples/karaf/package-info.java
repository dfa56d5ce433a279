/**
 * An example: routes in an OSGi bundle.
 * Uses Camel Karaf, OSGi and the component's public API.
 */
@NullMarked
package io.github.camelrfid.examples.karaf;

import org.jspecify.annotations.NullMarked;
