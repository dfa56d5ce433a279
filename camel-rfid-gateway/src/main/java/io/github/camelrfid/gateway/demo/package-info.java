/** The simulated warehouse of {@code rfid serve --demo}. */
@NullMarked
package io.github.camelrfid.gateway.demo;

import org.jspecify.annotations.NullMarked;
