/** {@code rfid demo}: runs a short scenario on simulated readers. */
@NullMarked
package io.github.camelrfid.cli.command.demo;

import org.jspecify.annotations.NullMarked;
