/** The outputs. Each has a route from its own backlog on disk to one of Camel's components. */
@NullMarked
package io.github.camelrfid.gateway.output;

import org.jspecify.annotations.NullMarked;
