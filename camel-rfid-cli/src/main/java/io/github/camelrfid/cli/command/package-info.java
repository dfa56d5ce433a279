/** The interface of the subcommands. Each subcommand has its own subpackage. */
@NullMarked
package io.github.camelrfid.cli.command;

import org.jspecify.annotations.NullMarked;
