/** The {@code rfid} command. Its API is the command line; no type in this module is meant for use by other code. */
@NullMarked
package io.github.camelrfid.cli;

import org.jspecify.annotations.NullMarked;
