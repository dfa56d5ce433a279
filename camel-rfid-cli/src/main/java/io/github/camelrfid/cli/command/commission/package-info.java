/** The {@code commission} command. */
@NullMarked
package io.github.camelrfid.cli.command.commission;

import org.jspecify.annotations.NullMarked;
