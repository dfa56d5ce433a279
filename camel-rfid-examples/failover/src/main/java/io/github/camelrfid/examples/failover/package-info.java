/** Example: fails over between two gateways for one reader, using Camel's {@code master:} component. */
@NullMarked
package io.github.camelrfid.examples.failover;

import org.jspecify.annotations.NullMarked;
