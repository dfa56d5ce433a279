/** Example: runs a route on Spring Boot. */
@NullMarked
package io.github.camelrfid.examples.springboot;

import org.jspecify.annotations.NullMarked;
