/** {@code rfid check}: tests a reader with every read-only operation. */
@NullMarked
package io.github.camelrfid.cli.command.check;

import org.jspecify.annotations.NullMarked;
