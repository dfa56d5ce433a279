/** {@code rfid watch}: prints a reader's events as a table or as JSON. */
@NullMarked
package io.github.camelrfid.cli.command.watch;

import org.jspecify.annotations.NullMarked;
