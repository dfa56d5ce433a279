/** {@code rfid send}: runs operations from JSON requests. */
@NullMarked
package io.github.camelrfid.cli.command.send;

import org.jspecify.annotations.NullMarked;
