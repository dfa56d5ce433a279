/** {@code rfid probe}: lists local devices and finds a reader's URI. */
@NullMarked
package io.github.camelrfid.cli.command.probe;

import org.jspecify.annotations.NullMarked;
