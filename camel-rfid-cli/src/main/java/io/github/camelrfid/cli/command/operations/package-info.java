/** {@code rfid operations}: lists and describes a protocol's operations. */
@NullMarked
package io.github.camelrfid.cli.command.operations;

import org.jspecify.annotations.NullMarked;
