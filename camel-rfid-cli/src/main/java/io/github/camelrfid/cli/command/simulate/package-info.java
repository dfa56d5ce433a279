/** {@code rfid simulate}: serves a simulated reader or replays a recording. */
@NullMarked
package io.github.camelrfid.cli.command.simulate;

import org.jspecify.annotations.NullMarked;
