/**
 * An example: a route in Spring Boot.
 * Uses Camel Spring Boot and the component's public API.
 */
@NullMarked
package io.github.camelrfid.examples.springboot;

import org.jspecify.annotations.NullMarked;
