/** The {@code track} command, which replays a file of reads through the presence tracker. */
@NullMarked
package io.github.camelrfid.cli.command.track;

import org.jspecify.annotations.NullMarked;
