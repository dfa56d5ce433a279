/** Example: runs a route on Camel Quarkus. */
@NullMarked
package io.github.camelrfid.examples.quarkus;

import org.jspecify.annotations.NullMarked;
