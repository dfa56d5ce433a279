/** The {@code encode} command. */
@NullMarked
package io.github.camelrfid.cli.command.encode;

import org.jspecify.annotations.NullMarked;
